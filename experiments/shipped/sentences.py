"""Everyday sentences, written for these measurements. Only the first set chooses settings."""

VALIDATION = """
can you pick up some milk on the way home
i will be there in ten minutes
the meeting has moved to thursday afternoon
please call me when you get this
do not forget to feed the dog
we are running late so start without us
what time does the shop open tomorrow
thanks for a lovely evening
my phone battery is almost dead
let me know if you need anything else
the train is stuck outside the station
i left my keys on the kitchen table
happy birthday and have a great day
could you send me the address again
dinner is in the oven
it looks like rain so take a coat
where did you park the car
she said the parcel would arrive by noon
turn off the lights before you leave
are we still on for lunch today
the doctor wants to see him next week
i need to pay the gas bill
sorry i missed your call
that movie was much better than i expected
bring a pen and some paper
how was your trip to the coast
the kids are asleep at last
i just finished work and feel very tired
remind me to water the plants
we should book the tickets this weekend
there is a box of eggs in the fridge
good luck with your exam
he is waiting by the front door
would you like tea or coffee
the printer is out of ink again
my sister is coming to stay on friday
keep the change
i think we took a wrong turn
put the kettle on please
they have a table free at six
"""

TEST = """
i am on my way now
can we talk later this evening
the bus was full so i had to walk
please buy bread and a few apples
see you at the usual place
did you lock the back door
my flight lands at half past nine
thank you so much for your help
we need more chairs for the party
what do you want to eat tonight
the baby slept through the night
i will ring you after the meeting
do you know where my glasses are
it is too cold to go for a swim
tell your mother i said hello
the report is due on monday morning
take the second road on the left
have you seen the news today
i forgot to charge my watch
let us meet outside the library
the cat is sitting in the garden
how much does a new battery cost
she is feeling a lot better now
could you open the window a little
our team won the game last night
i have to stay late at the office
remember to take out the rubbish
is there anything i can bring
the water is not hot yet
we had a really good time
please send the photos when you can
he dropped his wallet in the park
that sounds like a good plan
i would love to come but i am busy
the children want pizza for dinner
wake me up at seven
your order is ready to collect
why is the music so loud
they moved into the new house in june
give me five more minutes
the lift is broken so use the stairs
i hope you get well soon
which platform does it leave from
add rice and onions to the list
my brother found a job in the city
just leave it by the gate
the road is closed until next week
are you free on saturday
it was nice to meet you
drive safely and text me when you arrive
"""

# As people text. Names, codes and recent words are in capitals, and are reported apart. A tenth of
# the words are outside the English file, and none of the marked ones is in our own list of chat.
VALIDATION_MESSAGES = """
tell OLUWASEUN that i am outside
is MARTA coming with RADOMIR
we land in TROMSO at noon
my ref is KQZT
can you VENMO me for the BIBIMBAP
ask TOMEK about the HDMI cable
FREYA says hi
i am in row F
the code on the door is BXLM
got a table at ZIZZI for us
did NIRMALA send the CSV
lunch with KENJI and ISOLDE today
the VPN is down again
meet me at exit C
do i need a bag
i saw it on REDDIT last night
call AMINATA when you are free
he moved to OSTRAVA last year
send the file to JDK and me
can you get GOCHUJANG and rice
my new boss is called VERHOEVEN
love that MEME so much
we are at DISHOOM come over
ILSE has the spare key
put it on the NAS please
is it plan A or plan B
happy birthday SHREYAS
the VLOG is up now
i left it with MAKOA
try the SRIRACHA it is so good
say hi to LUCA and BRONAGH
flight TKX is late
am i on the list
TENZIN will drive us to ULVERSTON
order a MATCHA for YEVGENIA
i owe EFUA a coffee
use the QR code by the till
are you still at WETHERBYS
text RAVI if you get lost
ugh the HVAC is so loud
"""

TEST_MESSAGES = """
can you pick up NKECHI from school
SOFIA and MATTHIJS are running late
my booking code is RWPD
see you in LJUBLJANA next week
did you get the PNG from ARASH
we are at NANDOS with KOFI
ask PRIYANKA about the CRM
i am at stand D
the BLUETOOTH keeps dropping
tell OISIN i said thanks
dinner at WAHACA tonight
is HIROSHI still in SAPPORO
i put it on DROPBOX for you
ZAINAB wants to know if you are coming
the locker code is HVNQ
have you met DAGMARA yet
bring the SSD and a pen
i made SHAKSHUKA for lunch
call THANDIWE about the flat
it is in block K
we got a cab to KREUZBERG
MATEO lost his EARBUDS again
send it to GWENLLIAN as well
are you on DUOLINGO too
my train to UTRECHT is late
thanks for the KOMBUCHA
lunch with ANOUK and TAKUMI
the form needs your NHS number
i will ask BARTOSZ in the morning
stop DOOMSCROLLING and go to bed
YUSUF has a new job at KLARNA
is it a boy or a girl
the order ref is MZTA
can LEILANI stay over on friday
i left the GOPRO in your car
we are staying near TRASTEVERE
good luck today EMEKA
do you want BOBA or tea
remind SVETLANA to bring the cake
the JPG is too big to send
MEHWISH is off sick today
i found a nice place in PENRYN
can you ask ODALYS to call me
we need a new SIM for the trip
say hi to INGRID from me
i got the job at ORBEX
what time is PADEL on sunday
i think it is size L
TAVITA and i are on our way
let me know what ANSELM says
"""

MESSAGES = {
    "validation": VALIDATION_MESSAGES.strip().splitlines(),
    "unseen": TEST_MESSAGES.strip().splitlines(),
}
SENTENCES = {
    "validation": VALIDATION.upper().strip().splitlines(),
    "unseen": TEST.upper().strip().splitlines(),
}
