module System.CPUTime (getCPUTime, cpuTimePrecision) where

import Base

foreign import ccall "rt_cpu_nanoseconds" cpuNanoseconds# :: IntCall

-- Both in picoseconds.
getCPUTime :: IO Integer
getCPUTime = (* cpuTimePrecision) . toInteger <$> intEffect cpuNanoseconds#

cpuTimePrecision :: Integer
cpuTimePrecision = 1000
