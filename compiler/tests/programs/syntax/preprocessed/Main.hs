{-# LANGUAGE CPP #-}
#if __GLASGOW_HASKELL__ >= 800 && !defined(NEVER)
{-# LANGUAGE LambdaCase #-}
#endif
#include "sizes.h"

main :: IO ()
main = do
#ifdef LIMIT
  print (SQUARE(LIMIT + 1), "LIMIT", __LINE__)
#else
  not even Haskell
#endif
  print ((\case () -> twice LIMIT) ())
