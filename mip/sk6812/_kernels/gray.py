









def follow(
tables,start,lead,share,bits,white,lit
):






 least=1<<bits
 for i in range(256):
  steps=tables[lead+i]+(least>>1)>>bits
  if steps and tables[white+i]<lit:
   own=steps*share+128>>8<<bits if steps<4 else tables[start+i]
   tables[start+i]=own if own>least else least
