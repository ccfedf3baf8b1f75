-- Show, Read, lex, Unicode and pretty printing.
import Data.Char
import Prelude hiding ((<>))
import Text.PrettyPrint
import Text.Read (readEither, readMaybe)

data Shape = Dot | Box {width :: Int, label :: String} | Int :+ Double deriving (Show, Read, Eq)

digest :: Show a => a -> Int
digest = foldl (\h c -> (h * 31 + fromEnum c) `mod` 1000000007) 7 . show

-- A pseudo-random document.
document :: Int -> Int -> Doc
document depth seed
  | depth == 0 = if pick 9 == 0 then empty else text (replicate (1 + pick 7) (chr (97 + pick 26)))
  | otherwise = case pick 13 of
      0 -> part 1 <> part 2
      1 -> part 1 <+> part 2
      2 -> part 1 $$ part 2
      3 -> part 1 $+$ part 2
      4 -> nest (pick 11) (part 1)
      5 -> hang (part 1) (pick 5) (part 2)
      n -> ([sep, cat, fsep, fcat, vcat, hsep, hcat] !! (n - 6)) (map part [1 .. pick 5])
  where
    mixed = (seed * 1103515245 + 12345) `mod` 2147483648
    pick n = mixed `div` 256 `mod` n
    part i = document (depth - 1) (mixed + 7919 * i)

main :: IO ()
main = do
  print (['\0' .. '\40'] ++ "\DEL\200\&1\SO\&H\"\\'", '\'', '"', '\1234', (1, 2, 3, 4, 5, 6, 7, 'a', "b", [()], Left 1 :: Either Int ()))
  print (read (show ['\0' .. '\300']) == ['\0' .. '\300'], read "\"a\\   \\b\\^A\\x41\\o101\\SOH\"" :: String, read "['a', 'b']" :: String)
  print (map readMaybe ["12", " -3 ", "- 4", "(5)", "((-6))", "0x1F", "0o17", "1.0", "1e3", "", "7 8", "+1", "18446744073709551617"] :: [Maybe Int])
  print (reads "12abc" :: [(Int, String)], reads "1.x" :: [(Int, String)], readEither "x" :: Either String Bool, readMaybe "Just -1" :: Maybe (Maybe Int))
  print (read " [ (1,\"a\") , (2 , \"b\") ] " :: [(Int, String)], read "( )" :: (), read "(Just (Left 3), [LT,GT], 'x')" :: (Maybe (Either Int ()), [Ordering], Char))
  let shapes = [Dot, Box (-1) "x", 3 :+ (-0.5)]
  print (shapes, read (show shapes) == shapes)
  print (map lex ["0x1F a", "1.5e+3x", "'a'b", " \"a\\nb\"c", "_a'b c", "..x", "`a", "a.b", "'\\''", "1e", "'ab", "", "<=1", "{x"])
  print (lexLitChar "\\nabc", readLitChar "\\DELx", showLitChar '\n' "", map digitToInt "09afAF", map intToDigit [0, 9, 10, 15])
  let sample = ['\0' .. '\x2ff'] ++ ['\x300', '\x325' .. '\x1ffff']
  print [digest (filter test sample) | test <- [isAlpha, isUpper, isLower, isSpace, isAlphaNum, isPrint, isControl, isPunctuation, isSymbol, isSeparator, isNumber, isMark, isHexDigit]]
  print (digest (map generalCategory sample), [digest (map f sample) | f <- [toUpper, toLower, toTitle]])
  putStrLn (map toUpper "grüße λ 😀")
  print (words " a\tb\160c\n", lines "a\n\nb\n", lines "a\r\nb", unwords ["a", "", "b"], unlines ["a", "b"])
  print [digest [renderStyle (Style how columns 1.5) (document depth seed) | depth <- [2 .. 4], seed <- [1 .. 300]] | (how, columns) <- [(PageMode, 100), (PageMode, 30), (PageMode, 12), (OneLineMode, 20), (LeftMode, 20), (ZigZagMode, 30)]]
  print (hang (text "list") 2 (brackets (fsep (punctuate comma (map int [1 .. 40])))))
