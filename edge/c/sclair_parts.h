/* Which parts of the core are built. A firmware bundle leaves out those that it has no use for. */
#define SCLAIR_WITH_STREAM 1
#define SCLAIR_WITH_CUTS 1
#define SCLAIR_WITH_DECODER 1
#define SCLAIR_WITH_LATER 1
#define SCLAIR_WITH_GATE 1
