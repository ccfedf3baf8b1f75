module Data.Maybe (fromJust) where

fromJust :: String
fromJust = "and may shadow the library's"
