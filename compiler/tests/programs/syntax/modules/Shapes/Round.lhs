A literate module, in both styles.

> module Shapes.Round (Shape (Circle, Square, radius), secret) where

\begin{code}
  data Shape = Circle { radius :: Int } | Square Int
\end{code}

> secret :: Int
> secret = 42
