{
 "kind": "sclair profile",
 "format": 1,
 "model": "f1ad07228bfdcb80676c66d5888f49d6eeae04d9728a6ff11d8db978e8fbbad7",
 "scale": 0.396,
 "axes": "x,y,z",
 "takes": {
  "D": {
   "embeddings": [
    "/s/52IFvJlAthUE+5x0EexvqEEU19TgS2D4HJh+KDXvq1lmeFO5v7tq2BGDwOLYo7gL3JNM448RXC+UWVSQAAA==",
    "+tEA04psJ1IlgUk65h4GcBjiCUc89zQR1z4LIB6bFnvq11abE+1y6NewAF3zNLUg7wT1J9424MJWBuYRVCIJ/g=="
   ],
   "probabilities": [
    "AAEA6wAAAAAAAAAAAQAADwAAAAAAAAAAAAA=",
    "AAEA7QAAAAAAAAAAAQAADgAAAAAAAAAAAAA="
   ]
  },
  "P": {
   "embeddings": [
    "2MIMEKEOEEsk5gLM3kXsV0XwcRgi6tD+8hQ8MOazCmtF+nvCHgwsBgaB9k/sDOj86ugI2pMW1tS5X8z0Hhpd9A==",
    "58QGF6QhBEMu6wTK4zzlU0P8bB0q5dT26w82JuutAmhA+HLSGQ8h/AqB8VXrD/P++usG1pQd2uG/Ws7xIRNZ/A=="
   ],
   "probabilities": [
    "AAEABgABAAAAAAAAAAAA8gABAAIAAQAAAAA=",
    "AAEABgABAAAAAAAAAAAA8gACAAEAAQAAAAA="
   ]
  },
  "tick": {
   "embeddings": [
    "VbggDNH5x8LggdER1q4AZNjd8Qx4vwcKevvT/uqrq+wW53AbuD5fUgU5X9E5IDe6N7pc9NYRqTLbeP5c4OKwNw==",
    "VrcfENH7zLregcoQ1KoKatTe9g13vw0FfP3M/emwqusV43IftT5iUAU+Xc88Hyy1Obpi+NEVoDTZfANb2d6oNg=="
   ],
   "probabilities": [
    "AAAAAAAAAAAAAAABAAAAAAAAAAAA/AAAAQA=",
    "AAAAAAAAAAAAAAABAAAAAAAAAAAA/AAAAQA="
   ]
  }
 }
}
