module Debug.Trace (trace, traceId, traceShow, traceShowId, traceIO, traceM, traceShowM) where

import Base

foreign import ccall "rt_trace_text" traceStaged# :: State# RealWorld -> State# RealWorld

traceIO :: String -> IO ()
traceIO message = stageText message >> effect traceStaged#

-- Opaque, or the result might be evaluated before the message is written.
trace :: String -> a -> a
trace message result = unsafePerformIO (traceIO message >> pure result)
{-# NOINLINE trace #-}

traceId :: String -> String
traceId message = trace message message

traceShow :: Show a => a -> b -> b
traceShow x = trace (show x)

traceShowId :: Show a => a -> a
traceShowId x = traceShow x x

traceM :: Applicative f => String -> f ()
traceM message = trace message (pure ())

traceShowM :: (Show a, Applicative f) => a -> f ()
traceShowM x = traceM (show x)
