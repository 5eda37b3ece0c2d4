//! Every number that steers the search. None can change a rank, only the time and the proof.
//!
//! Each names what it was tuned on: a family or a section of `benches/run`, on the machine of
//! `docs/performance.md`. Work is counted in steps of about a nanosecond.

use std::time::Duration;

// Taking turns.

/// A 3 x 3 matrix and a textbook identity end within the first turn, and so need no second thread.
pub const SHORTEST_TURN: u64 = 500_000;
/// Later turns grow with the work done. A winner waits for half a turn on average (`grid`).
pub const TURNS_TO_DOUBLE: u64 = 16;
/// A route that is behind another from the same kernel gets one step in so many (`chain`, `hidden`).
pub const HANDICAP: u64 = 8;
/// Preparing a route or a climb costs about so much for each term and entry (`koszul`, `tutte`).
pub const PREPARATION: u64 = 40;

// Elimination.

/// With more than one entry in so many, the dense kernel is faster and fills in little more (`grid`).
pub const DENSE_ONE_IN: usize = 8;
/// With more than one entry of a vector in so many, it is faster to look at all than to list them (`band`).
pub const FULL_ONE_IN: usize = 12;
/// Fewer rows are not worth packing (`identities`).
pub const FEWEST_DENSE_ROWS: usize = 8;
/// A row with more than `a + b * n` entries is set aside when a pivot of n meets it (`control`).
pub const LONG_ROW: (usize, usize) = (500, 50);
/// The depth of the products in a dense elimination, and that within one block (`elimination`).
pub const DEPTH: usize = 128;
pub const INNER_DEPTH: usize = 16;
/// The rows of one task of a product. Their part of the left factor stays in the cache (`elimination`).
pub const TASK_ROWS: usize = 48;
/// Below so many items, other threads cost more than they save (`small`).
pub const PARALLEL_FROM: usize = 1 << 14;
/// Visiting a row of an echelon form costs as much as so many entries (`chain`).
pub const ROW_OVERHEAD: usize = 50;
/// Fields up to this order multiply through tables of logarithms (`paper`).
pub const LARGEST_TABLE: u64 = 1 << 16;

// The search for a witness.

/// Up to this size, a scalar witness is sought properly before a sparse one of size 2 (`tutte`).
pub const SMALL_MATRIX: usize = 300;
/// A field is safe if it has so many elements for each pivot: one point in 64 then loses rank.
pub const SAFETY: u64 = 64;
/// The first safe prime lies below this, where products are exact in floating point (`elimination`).
pub const SAFE_PRIMES: u64 = 1 << 23;
/// From this order on, a first prime that is shorter still speeds up the checker (`dense`).
pub const SHORT_PRIME_FROM: u64 = 500;
/// Nearly every witness that is not best is exposed by a word this short (`skew`, `koszul`).
pub const PROBE_LENGTH: usize = 4;
/// Over a small field, so many draws of the best kind follow each of a new kind (`dense` over GF(2)).
pub const REDRAWS: usize = 2;
/// Over a small field, so many idle repairs end the search, for d = 1 and d = 2 (`tutte` over GF(2)).
pub const REPAIRS: [usize; 2] = [4, 60];
/// So many idle rounds of the climb mean that its matrices are too small (`kinetics` over GF(2)).
pub const IDLE_ROUNDS: usize = 8;
/// The climb ends when fewer than one term in so many is left at zero (`grid`, `homology`).
pub const FEWEST_ZEROS: usize = 4;
/// The climb follows no longer words (`kinetics`).
pub const LONGEST_WORD: usize = 256;
/// Random steps end when those without news would come by chance once in 2 to this (`gap`).
pub const CERTAINTY: u32 = 12;
/// Up to this order of T(p), somebody may read the witness, and small entries cost nothing.
pub const READABLE_ORDER: usize = 64;

/// A smaller witness is sought with so much work and so many draws for each size (`small`).
pub const SHRINKING: (u64, u64) = (10_000_000, 200);
/// The same for a size that the user has asked for.
pub const SIZE_ASKED_FOR: (u64, u64) = (4_000_000_000, 50_000);
/// What a draw or a sample costs apart from its arithmetic.
pub const SAMPLE: u64 = 15_000;

// Parameters. These were set on skew-symmetric matrices of the orders 3 to 15, over Q and GF(2).

/// Over Q, values are drawn up to these bounds. The last is large enough to be generic.
pub const PARAMETER_BOUNDS: [u64; 3] = [2, 9, 1 << 20];
/// Samples are taken in fields of up to these orders. The first multiplies through tables.
pub const FIELDS_FOR_SAMPLES: [u64; 3] = [1 << 15, 1 << 32, 1 << 62];
/// Without a time limit, the search for a subspace of polynomials ends after so much work.
pub const WORK_FOR_POLYNOMIALS: u64 = 6_000_000_000;
/// So many generic values fail only if something is wrong.
pub const GENERIC_TRIES: usize = 12;

// The lift to Q.

/// One prime in so many starts from the other kernel, and one runs the whole test (`hidden`).
pub const OTHER_SIDE_EVERY: usize = 32;
/// A route that is tried on the side gets so many times the work of a prime (`chain`).
pub const SIDE_ALLOWANCE: u64 = 8;
/// Reconstruction is tried whenever the modulus has grown by one part in so many (`hidden`).
pub const ATTEMPTS_TO_DOUBLE: usize = 16;
/// The same for powers of one prime, where an attempt costs an echelon form (`quivers`).
pub const ADIC_ATTEMPTS_TO_DOUBLE: usize = 3;
/// A common denominator is sought in a lattice of this order. A larger one saves few more primes,
/// and each attempt costs its cube (`hidden`, `corank1`, `quivers`).
pub const LATTICE_ORDER: usize = 4;
/// It saves no prime with a shorter modulus. With fewer entries, it costs more than all of them do.
pub const LATTICE_FROM_BITS: u64 = 256;
pub const LATTICE_FROM_ENTRIES: usize = 50;
/// Powers of one prime are used while a digit costs so many times less than a prime (`tensor`).
pub const ADIC_ADVANTAGE: u64 = 3;

// Identities. These bound side matters, and were set so that no textbook identity meets them.

/// Where the dimension 1 may be why no counterexample exists, the search ends at this order of T(p).
pub const LARGEST_DOUBTFUL_ORDER: usize = 1500;
/// Each stage of the search for a small counterexample may take so many steps.
pub const EXAMPLE_CREDIT: u64 = 80_000_000;
/// So many points are tried for each of these ranges of entries, in order.
pub const EXAMPLE_TRIES: usize = 100;
pub const EXAMPLE_RANGES: [(i64, i64); 5] = [(0, 1), (-1, 1), (-2, 2), (-5, 5), (-99, 99)];
/// An identity with a larger T, or more variables or sorts, gets no remarks: each costs a search.
pub const MOST_ROWS: usize = 1000;
pub const MOST_NAMES: usize = 12;
/// The remarks get so much time, and so does a reading that can only add a warning.
pub const TIME_FOR_AN_ASIDE: Duration = Duration::from_secs(2);

// The search for steps. These are first guesses, which decide the table in tests/texts/calculus.txt.

/// How long it goes on if the user has set no limit.
pub const TIME_FOR_STEPS: Duration = Duration::from_secs(10);
/// What writing the statement out may cost, and what one point may, in the checker's steps.
pub const POINT_CREDIT: u64 = 300_000_000;
/// Once the search for a proof has ended, points are tried up to this round.
pub const LAST_ROUND_OF_POINTS: usize = 13;
/// A counterexample is as small as it gets once so many tries at a smaller one have failed.
pub const TRIES_TO_SHRINK: usize = 40;
/// How many factors a plan may handle at its first turn.
pub const FIRST_WORK_FOR_STEPS: usize = 60_000;
/// The factors of all polynomials that are held. One takes up to about 60 bytes.
pub const MOST_KEPT_FACTORS: usize = 12_000_000;
/// These means bring many relations that are seldom needed, so they wait for a later round.
pub const ROUND_OF_SQUARES: usize = 5;
pub const ROUND_OF_NEW_PSEUDOINVERSES: usize = 8;
/// A difference with more terms is not squared.
pub const LARGEST_SQUARED: usize = 8;
/// The largest multiple of a logarithm that is turned into a power.
pub const MOST_LOGARITHMS: usize = 64;
/// A gradient with more nodes is not printed.
pub const LONGEST_GRADIENT: usize = 1000;

// Samples of a general representation. These change how often a semistable one is left undecided.

/// The largest entry over Q. A field with fewer elements than this is small.
pub const SAMPLE_RANGE: u64 = 1000;
/// So many are drawn, as long as all are unstable.
pub const SAMPLES: usize = 2;
pub const SAMPLES_IN_A_SMALL_FIELD: usize = 32;
