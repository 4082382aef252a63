{
 "kind": "sclair profile",
 "format": 2,
 "model": "9ee70089ff1cb84a91b34ca27b596c7df9d7de82590721fb12d7c4398f22d9be",
 "scale": 0.3949,
 "axes": "x,y,z",
 "takes": {
  "D": {
   "embeddings": [
    "+rwC4+UnCvYUBBv6AP6aUiHl01YQ8PLfwEIp/gjf43/6zR2+69kdEOfPIVDbI5EX8PgXGes1rs1IK/LTRlTu7A==",
    "/MsC4d8pBv4AFCkA/ACRUB/hzVAS5+zZukAzAg7Z5X/8zwqy59kjEuPJIVDTI54X6f4XF+s5stdGI+vRRFDw7A==",
    "/MgC5uAkCAAKDCb8+gSNUyLi2FUO7O7eu0MuBA7U5n/+0Ba17NgmDuTIIlHUIJcY6gAUFuw+rdRDKOjOR1fw7g==",
    "+sgG2uAqBAAADiT6+PqVUSDcwlEU6OjUuUU0AgzU5n/+0Aqt5NIgEOLMIE/SJqEY6PgSGOw4tdhNJPDQR1Hy7A==",
    "+sYE4OAqCvwGEioC/ASTUyDm1FcQ5vTevUMuAgzY5n/6zhS96N4kEuDOIk/aJJkc6vwaHOpAtdBJJOjMRU/u7g=="
   ],
   "probabilities": [
    "AAEAvAABAAAAAAAAAAAAPgAAAAAAAAAAAAA=",
    "AAEAyAABAAAAAAAAAQAAMgAAAAAAAAAAAAA=",
    "AAEAwgABAAAAAAAAAQAANwAAAAAAAAAAAAA=",
    "AAEAxgABAAAAAAAAAAAANQAAAAAAAAAAAAA=",
    "AAEAzQABAAAAAAAAAQAALAAAAAAAAAAAAAA="
   ]
  },
  "P": {
   "embeddings": [
    "97LT9MrwCTRE992b3QWgY0vYGig2DrfI8vJ6Cfmk32841lnmELnh+yai8njfAs8vI/QMz4oCm9rAevItXn9HyA==",
    "/sDc7MzpBT0n++6l3gWaW0DTGyItBa7T6fl4C/6s2W0240nVC7rs+Ruh+W3XANUtDv4LypP+nufOcfAnVn9G0w==",
    "/rnW9MjoBz02++ab2g6dYEnTISY0B7DK8PR6DPub32w731LfELnr9COb8nPYANMvGvkHyI8Fmd++eO0tXH9LzA==",
    "/rvb8s3pBUM1++Ka2wyhX0XWHCc1B7TG8Pl6DP6f4Go65E/iELvp8iCf8G/ZAtkwF/QHxpMCn+DCdvAsXH9K0A==",
    "ArfY8szoCT0x/uub3QygXEnTISYxAq7M8Pd9Cf6g3XFA31LaE7nt9yGZ7XPYANMxE/4MxY8Cm93AdvAtXH9Lzw=="
   ],
   "probabilities": [
    "AAAAAgAAAAAAAAAAAAAA+QABAAAAAAAAAAA=",
    "AAAABAABAAAAAAAAAAAA+AABAAAAAAAAAAA=",
    "AAAAAwAAAAAAAAAAAAAA+QABAAAAAAAAAAA=",
    "AAAAAgAAAAAAAAAAAAAA+QABAAAAAAAAAAA=",
    "AAAAAwABAAAAAAAAAAAA+QABAAAAAAAAAAA="
   ]
  },
  "eight": {
   "embeddings": [
    "9TLhFCVKQBSZBNAACcDO7BIYT8nDRn/FJd1YqBJE/vENvNDO8+pjIRoJD8fZFPW65BQjpNZlHPzbs/Mj7ifb3w==",
    "+THhGSRHQRaaBM0CB8bR7hAZUsTCRX/GLdhVpRBD/PULv9PR8+diHxsJC8LaGfDC4RAkp9ZmIQLYsvAf8yTh3w==",
    "9zLgGSdJRBSVBcwCAsXO8BAdVsW+Rn/DLdVYqBBCAPUOvNXQ8uxmGxsJDsDXF+684xIkoc5oGwDXs+4d8iTe3g==",
    "9zPdFSdISBWWB80HAL3J8A4cU8K7RX+/LNRaoRBIAvcOu9TQ9OloGRwJDMLWHPC24hAlodBqHgDWsfAg9CDd2Q==",
    "+TTlFCdCRhmVB8wHAMDM8A4dVsC8RH/DLdVboxBEAPUQvtfQ9exmFx0HC77XG+684BAio85rHQDXs+4d9SDg3A=="
   ],
   "probabilities": [
    "AgAFAAIECAMBAgIAAAEFAAEB0QAEAQEBAAE=",
    "AgAGAAIFCQMBAgIAAAEHAAEBywAFAQIBAAE=",
    "AgAHAAIFCgMBAQIAAAEHAAEByQAFAQIBAAE=",
    "AgAHAAIFCwMBAQIAAAEIAAEBxgAFAQIBAAE=",
    "AgAHAAIFDAMBAQIAAAEJAAEBxAAFAQEBAAE="
   ]
  }
 },
 "sweeps": {
  "eight": [
   0.152,
   0.036,
   -0.004,
   -0.008,
   1.125
  ]
 },
 "learnt": {
  "": {
   "embeddings": [
    "CgzxyTMp5V3CaeouQdfJBxYH9sLOLpvrv14C+ffcLtz03gDmSCkpyd+UEwMr0tD56w72rPQJB+1i8vEA+eOBSg=="
   ],
   "probabilities": [
    "AAAAAAAAAAEB+AAAAAAAAAAAAAMAAAAAAABH"
   ]
  },
  "D": {
   "embeddings": [
    "/sgI5OIq/gIICB78/AKLTx7cuU8S7ObQtUUyAhba6H8A1gip6tIgEOLMHFPQKpcW5voWFOw4s95HKPLMSVPs8A==",
    "As4E3Noo9hIODi4GAPSJRx7mxk0S6vTesUUiABLa+n8A0Aq57tQuGtrQKE/eJqkW7gAaEORAtdg8JvbYR1ng6A=="
   ],
   "probabilities": [
    "AAAA+gAAAAAAAAAAAAAABQAAAAAAAAAAAAD/",
    "AAAA/AAAAAAAAAAAAAAAAgAAAAAAAAAAAAD/"
   ]
  },
  "I": {
   "embeddings": [
    "QO+q+J+1AAssFrP4DiGB3Jf4reL41/rG3F4n12O+0SwR2cOoOvrkCwPyySS+9YEk1CHt8gNT7T0A3P2B0agkQA=="
   ],
   "probabilities": [
    "AAAAAAEEAAD0AAAAAAAAAAAAAAAAAAAAAAT4"
   ]
  },
  "N": {
   "embeddings": [
    "TfUrKPMG2ejV9rz77X/OAOjw2PNX6wjg88D2+/76mfD4Axsq8jOz+Ar91v7y9tgGAL4O9R0OGDD4HfrtzUX+BQ=="
   ],
   "probabilities": [
    "AAAAAAAAAAAAAAAAAPQAAAAAAAAACAEBAQDs"
   ]
  },
  "O": {
   "embeddings": [
    "ouPvyD4ZWeek7/5A3/yB+A/nG/HK5eXl3fHW7esfAEPA3Unlufom0gi/KNbzLI3Y2/T27dglLtrb0MrIQPbt4Q==",
    "oOHrzTkZWuOm8v4/3/6B+gzpHfLJ5+fn4fTT7OkdAEK83Ubntv4lzwrAKdXyKYnV2/T27NklLdvZz8nHP/Tu4w=="
   ],
   "probabilities": [
    "AAAAAAAAAAAAAAAAAAD9AAEAAAAAAAAAAAD/",
    "AAAAAAAAAAAAAAAAAAD8AAEAAAABAAAAAAD+"
   ]
  },
  "P": {
   "embeddings": [
    "ALzd8szmBUc29+GW2AWiXkvPGiY4B7XF8Pl9DgCb5m9A4VLdELXo9x+d8m/YAt0vGPcFyo8Cnd/IdvQtXn9J0Q=="
   ],
   "probabilities": [
    "AAAAAgAAAAAAAAAAAAAA/AABAAAAAAAAAAD+"
   ]
  },
  "T": {
   "embeddings": [
    "5w70ALQV+0jLIzcQ21/pyfdMMKjkv5YSkyMs0ukXyxUcfyr74h4Hy9IC3TBV59v7sQL0nb1BqwJBMNljAsZqTA==",
    "6gv3ALYU+UrNJDUL3F7Wz/lHL67hu5wNlSYxzewQyxIUfyjz4xQCyNMA3CpV49MCtgT1ork6ogI6MdNbAsJrRw=="
   ],
   "probabilities": [
    "AAAAAAABAAACAAAAAAAAAAAAAPoAAAABAAD6",
    "AAAAAAACAAAFAAAAAAAAAAAAAPQAAAABAQD7"
   ]
  },
  "U": {
   "embeddings": [
    "/syDw5Qj6w6gZ+1ZKMirb+Qhf9PrWdMC8kLT0QX3E/7DxQ7WqXYxogXwNuYvyOjR9AfK2hgOBVIhxd/ATt0CCQ=="
   ],
   "probabilities": [
    "AAAAAAAAAAAAAAAAAAAAAAAAAAD/AAAAAAD/"
   ]
  },
  "W": {
   "embeddings": [
    "Jq7h7OdDB63jHSwdXRAW6Nr85+ESu8rc+cvW0+jqkO4s6Dgf1lUFGPD3H/D5v+cmG/N/+fMFAOEz9xa0tkof7g=="
   ],
   "probabilities": [
    "AAAAAAAAAAAAAAAAAAEAAAAAAAAAAP4AAAD+"
   ]
  }
 }
}
