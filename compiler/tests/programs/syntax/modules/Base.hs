module Base where

base :: String
base = "a module of the program may have any name"
