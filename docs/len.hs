len [] = 0
len (_:xs) = 1 + len xs
main = print (len [7])
