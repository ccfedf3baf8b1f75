#define LIMIT 4 /* a comment */
#define SQUARE(x) ((x) * \
                   (x))
twice :: Int -> Int
twice n = n + n
