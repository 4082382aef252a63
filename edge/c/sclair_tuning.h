/* Every number between the stream network and the text that no script fits, with its reason.
 * The fitted ones are sclair_weights. A test keeps this list within 40. */
#ifndef SCLAIR_TUNING_H
#define SCLAIR_TUNING_H

/* Which directions of the forearm are tried */
#define LEVER_KEPT 0.96f   /* a frame, so 3 s: about two letters show where the elbow is */
#define LEAST_LEVER 0.2f   /* of the best direction's: a band may sit 80 degrees from an axis */
#define STAYING_BONUS 0.1f /* of the same: keeps two nearly equal directions from alternating */
#define TWIST_RATE 1.5f    /* rad/s; a twist has no lever, so its axis is tried too */
#define TWIST_LEVER 0.19f  /* metres, less than a forearm: a movement with more is no twist */
#define TWIST_FRAMES 12    /* 1.5 s, until the twist is over and the model has given it */
#define FIT_KEPT 0.75f     /* a frame, so 0.5 s: smooths the model's logit for the mounting */
#define VOTED_LOGITS 1.5f  /* the head start of the direction that letters have voted for */
#define WAKING_FRAMES 20   /* 2.6 s, a slow letter: what the model catches up on after the gate */

/* The letters' vote on the mounting; a sure letter is one vote */
#define OUR_VOTES 0.25f   /* the head start of x,y,z, in which recordings are stored */
#define VOTES_KEPT 0.9f   /* a letter, so that a watch that is put on anew is followed */
#define LEAST_VOTE 0.2f   /* doubtful letters would only wear the votes away */
#define SURE_LEAD 0.6f    /* votes: more than one doubtful letter gives */
#define UPRIGHT_VOTE 0.3f /* of a vote, for a forearm that would point straight up or down */

/* From frames to candidates */
#define FAINTEST 0.01f        /* a chance; below it a frame is blank and a candidate is dropped */
#define PEAK_FALLEN 0.3f      /* of its height: a peak is over there, */
#define PEAK_SURE 0.9f        /* or at once at this chance, which no further frame changes much */
#define SHORTEST_SECONDS 0.2f /* one quick stroke */
#define CUT_MARGIN_SECONDS 0.05f /* around a cut, since the predicted bounds are rough */
#define PROBABILITY_FLOOR 0.004f /* one step of an int8 softmax, below which it gives 0 */
#define SAME_MOVEMENT 0.5f       /* of the shorter one: two candidates that overlap more are one */
#define AMID_SECONDS 4.0f        /* a gap within writing is shorter; a longer one is a silence */
#define SILENCE_SECONDS 15.0f    /* after so long, writing begins anew, with no context */

/* A rest */
#define RESTING_SHARE 0.5f   /* of the letters' rate of turning: halfway between rest and writing */
#define PAUSING_SHARE 0.15f  /* of the same, for the pause: no letter is so slow */
#define RESUMED_SECONDS 0.9f /* longer than a move, so the rest is over */
#define DOUBTFUL_REST 0.2f   /* summed presence of faint letters, above which it was no rest */

/* The decoder */
#define GAP_UNIT_SECONDS 0.35f /* a usual move; above it, gaps count by ratio */
#define USUAL_QUANTILE 0.4f    /* of recent gaps: a move, even if every second gap is a space */
#define BEAM_NATS 14.0f        /* a hypothesis further behind the best never comes back */
#define AGREEMENT 0.95f        /* of the beam: a word is then final while the writing goes on, */
#define REST_AGREEMENT 0.55f   /* and at a rest, where waiting would make it late */
#define REST_ENDED 0.9f   /* the chance that the rest is a space, since a split word stays split */
#define WRONG_SPACE 0.05f /* of words lack a space or have one too many, with no pauses */
#define SPACE_DOUBT_NATS 5.0f /* another spacing that is further behind is not offered */

/* The user's own words */
#define OWN_SHARE 0.2f   /* of what they write, once there are many: about a cache model's share */
#define OWN_PRIOR 200.0f /* uses: a first word is then as common as DAY or CALL */
#define OWN_CASE 0.001f  /* a listed word that is likelier, as WILL after I, is not their Will */

/* A profile's adapter of fluent letters */
#define ADAPTER_NEAR 0.7f     /* of the profile's scale: nearer to a user's takes than this, */
#define ADAPTER_NEARNESS 3.0f /* a movement gains so many logits of presence for each unit */

#endif
