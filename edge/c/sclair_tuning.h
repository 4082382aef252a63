/* The hand-set constants between the stream network and the text, each with its reason. The fitted
 * ones are in sclair_weights. A test limits this list to 40. */
#ifndef SCLAIR_TUNING_H
#define SCLAIR_TUNING_H

/* Which directions of the forearm are tried */
#define LEVER_KEPT 0.96f   /* decay per frame (3 s): about two letters locate the elbow */
#define LEAST_LEVER 0.2f   /* share of the best lever; a band may sit 80 degrees off an axis */
#define STAYING_BONUS 0.1f /* in that unit; stops two similar directions from alternating */
#define TWIST_RATE 1.5f    /* rad/s; a twist has no lever, so its axis is tried too */
#define TWIST_LEVER 0.19f  /* metres, less than a forearm: a movement with more is no twist */
#define TWIST_FRAMES 12    /* 1.5 s, until the twist is over and the model has given it */
#define FIT_KEPT 0.75f     /* decay per frame (0.5 s): smooths the model's mounting logit */
#define VOTED_LOGITS 1.5f  /* the head start of the direction that letters have voted for */
#define WAKING_FRAMES 20   /* 2.6 s, a slow letter: the frames replayed when the gate opens */

/* The letters' vote on the mounting; a sure letter is one vote */
#define OUR_VOTES 0.25f   /* the head start of x,y,z, in which recordings are stored */
#define VOTES_KEPT 0.9f   /* decay per letter, to follow a watch that is put on differently */
#define LEAST_VOTE 0.2f   /* weaker votes are ignored, since they would only decay the rest */
#define SURE_LEAD 0.6f    /* votes: more than one doubtful letter gives */
#define UPRIGHT_VOTE 0.3f /* of a vote, for a forearm that would point straight up or down */

/* From frames to candidates */
#define FAINTEST 0.01f        /* below this probability a frame is blank, or a candidate dropped */
#define PEAK_FALLEN 0.3f      /* a peak ends below this share of its height, */
#define PEAK_SURE 0.9f        /* or at once at this probability, which can rise little further */
#define SHORTEST_SECONDS 0.2f /* one quick stroke */
#define CUT_MARGIN_SECONDS 0.05f /* around a cut, since the predicted bounds are rough */
#define PROBABILITY_FLOOR 0.004f /* one step of an int8 softmax, below which it gives 0 */
#define SAME_MOVEMENT 0.5f       /* candidates merge if more of the shorter one overlaps */
#define AMID_SECONDS 4.0f        /* a gap within writing is shorter; a longer one is a silence */
#define SILENCE_SECONDS 15.0f    /* after so long, writing begins anew, with no context */

/* A rest */
#define RESTING_SHARE 0.5f   /* of the letters' rotation rate: midway between rest and writing */
#define PAUSING_SHARE 0.15f  /* of that rate, to detect a pause: no letter is this slow */
#define RESUMED_SECONDS 0.9f /* longer than a move, so the rest is over */
#define DOUBTFUL_REST 0.2f   /* summed presence of faint letters, above which it was no rest */

/* The decoder */
#define GAP_UNIT_SECONDS 0.35f /* a usual move; longer gaps are measured on a log scale */
#define USUAL_QUANTILE 0.4f    /* picks a typical move, even if every second gap is a space */
#define BEAM_NATS 14.0f        /* the pruning threshold; a worse hypothesis never recovers */
#define AGREEMENT 0.95f        /* the posterior that makes a word final during writing, */
#define REST_AGREEMENT 0.55f   /* and at a rest, where waiting would delay the word */
#define REST_ENDED 0.9f        /* the probability of a space needed at a rest; a split is final */
#define WRONG_SPACE 0.05f /* the share of words with a spacing error, in writing without pauses */
#define SPACE_DOUBT_NATS 5.0f /* another spacing that is further behind is not offered */

/* The user's own words */
#define OWN_SHARE 0.2f   /* the weight of a large vocabulary, about that of a cache model */
#define OWN_PRIOR 200.0f /* added to the total count, so a first word is as likely as DAY */
#define OWN_CASE 0.001f  /* caps a cased word's n-gram probability: I WILL is not I Will */

/* A profile's adapter of fluent letters */
#define ADAPTER_NEAR 0.7f     /* within this distance of a user's takes, in profile scales, */
#define ADAPTER_NEARNESS 3.0f /* the presence logit rises by this much for each unit nearer */

#endif
