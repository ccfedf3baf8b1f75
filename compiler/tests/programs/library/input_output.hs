-- Handles, files, lazy input, exceptions, and what an uncaught one prints.
import Control.Exception
import Control.Monad
import System.Environment
import System.Exit
import System.IO
import System.IO.Error

data Custom = Custom Int deriving (Show)

instance Exception Custom

attempt :: Show a => IO a -> IO ()
attempt action = (action >>= print) `catch` \e -> putStrLn (takeWhile (/= '\n') (show (e :: SomeException)))

main :: IO ()
main = do
  getArgs >>= print
  liftM3 (,,) getLine getChar (hLookAhead stdin) >>= print
  (readLn :: IO [Int]) >>= print
  attempt (readLn :: IO Int)
  getContents >>= print . lines
  attempt getLine
  let path = "input_output.tmp"
  writeFile path "één\n"
  appendFile path (unlines (map show [1 .. 20000]))
  readFile path >>= \text -> print (take 6 text, length text)
  withBinaryFile path ReadMode hGetLine >>= print
  withFile path ReadWriteMode $ \h -> do
    hSeek h AbsoluteSeek 6
    hGetLine h >>= putStrLn
    hPutStr h "X"
    liftM2 (,) (hTell h) (hFileSize h) >>= print
    hSeek h RelativeSeek (-3)
    replicateM 3 (hGetLine h) >>= print
    hSeek h SeekFromEnd 0
    hIsEOF h >>= print
    attempt (hGetChar h)
  withBinaryFile path WriteMode (`hPutStr` "ok\255")
  attempt (readFile path >>= evaluate . length)
  attempt (withFile path ReadMode hGetContents >>= evaluate . length)
  attempt (openFile path ReadMode >>= \h -> hClose h >> hGetLine h)
  attempt (readFile "no/such/file")
  attempt (readFile ".")
  attempt (hGetLine stdout)
  attempt (getEnv "NO_SUCH_VARIABLE")
  tryIOError (readFile "no/such/file") >>= print . either (\e -> (isDoesNotExistError e, isEOFError e, ioeGetFileName e)) undefined
  attempt (ioError (userError "mine") :: IO ())
  (throwIO (Custom 1) `finally` putStrLn "finally") `catches` [Handler (\e -> print (e :: ArithException)), Handler (\(Custom n) -> print n)]
  try (bracket (return 1) print (\n -> evaluate (n `div` 0))) >>= \r -> print (r :: Either ArithException Int)
  try (exitWith (ExitFailure 3)) >>= \r -> print (r :: Either ExitCode ())
  mapM_ (attempt . evaluate) [head [], [1] !! 1, [1] !! (-1), maximum [], foldr1 (+) Nothing, read "x", undefined :: Int]
  -- A string that throws prints nothing of its last batch.
  attempt (putStrLn ("lost" ++ error "thrown"))
  putStr "flushed before the message"
  throwIO (Custom 2)
