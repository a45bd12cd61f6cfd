-- Writing to standard error at the moment a value is evaluated.
module Debug.Trace
  ( trace, traceId, traceShow, traceShowId, traceM, traceShowM, traceIO, traceStack
  ) where

trace, traceStack :: String -> a -> a
trace = primTrace
traceStack = primTrace

traceId :: String -> String
traceId text = trace text text

traceShow :: Show a => a -> b -> b
traceShow x result = trace (show x) result

traceShowId :: Show a => a -> a
traceShowId x = trace (show x) x

traceM :: Applicative f => String -> f ()
traceM text = trace text (pure ())

traceShowM :: (Show a, Applicative f) => a -> f ()
traceShowM x = traceM (show x)

traceIO :: String -> IO ()
traceIO text = writeError (text ++ "\n")
