import Base
import Data.Maybe
import Shapes.All hiding (Square)
import qualified Shapes.All as S (Shape (..), area)
import qualified Shapes.Round as S

lookup :: Int
lookup = 3

main :: IO ()
main = do
  print (map area [Circle { radius = 1 }, S.Square 2], S.radius (S.Circle 5), 1 <+> 2 <+> 3)
  print (Main.lookup, Prelude.lookup 1 [(1, base)], fromJust, S.secret, sort "ba")
