(** The definitions of Rahmathullah, García-Fernández and Svensson, "Generalized optimal
    sub-pattern assignment metric" (arXiv:1601.05585), and of two metrics on sets of trajectories.
    Theorems.v says what is proved of them.

    A finite set is a list, so equal points count separately, and [Permutation X Y] says that
    X and Y are the same multiset. Indices start at 0: [seq 0 n] is the list 0, ..., n - 1.
    [INR n] is the natural number n as a real. *)

From Coq Require Export Reals List Permutation.
Export ListNotations.
Open Scope R_scope.

(** * Notation *)

(** The real power of x >= 0. The library's [Rpower 0 p] is 1; this one is 0 at 0. *)
Definition power (x p : R) : R := if Rle_dec x 0 then 0 else Rpower x p.
Infix "**" := power (at level 30, right associativity).

Fixpoint sum {A} (f : A -> R) (l : list A) : R :=
  match l with [] => 0 | a :: rest => f a + sum f rest end.

(** Sums over indices. They bind like products: [\sum_(i < n) a * b + c] adds c once. *)
Notation "\sum_ ( i < n ) term" := (sum (fun i : nat => term) (seq 0 n))
  (at level 41, i name, n at level 50, term at level 41).
Notation "\sum_ ( i <= n ) term" := (sum (fun i : nat => term) (seq 0 (S n)))
  (at level 41, i name, n at level 50, term at level 41).

Definition minimum {A} (f : A -> R) (l : list A) : R :=
  match l with [] => 0 | a :: rest => fold_right Rmin (f a) (map f rest) end.

(** v is the least value that f takes on the arguments that satisfy P. *)
Definition is_minimum {A} (P : A -> Prop) (f : A -> R) (v : R) : Prop :=
  (exists a, P a /\ f a = v) /\ (forall a, P a -> v <= f a).

(** d is a metric, where [same] says which arguments count as equal. *)
Record is_metric {A} (same : A -> A -> Prop) (d : A -> A -> R) : Prop := {
  non_negative : forall x y, 0 <= d x y;
  definite : forall x y, d x y = 0 <-> same x y;
  symmetric : forall x y, d x y = d y x;
  triangle : forall x y z, d x y <= d x z + d z y }.

(** * Permutations and assignment sets *)

(** A permutation is the sequence pi(0), ..., pi(n - 1); [nth i pi 0] is pi(i). *)
Definition is_permutation (n : nat) (pi : list nat) : Prop := Permutation pi (seq 0 n).

(** Pi_n as a list. By [permutations_complete] it holds the permutations and nothing else. *)
Fixpoint arrangements (k : nat) (pool : list nat) : list (list nat) :=
  match k with
  | O => [[]]
  | S k => flat_map (fun j => map (cons j) (arrangements k (remove Nat.eq_dec j pool))) pool
  end.
Definition permutations (n : nat) : list (list nat) := arrangements n (seq 0 n).

(** Section II-B: a set of pairs in which every i and every j gets at most one assignment. *)
Definition is_assignment_set (n m : nat) (gamma : list (nat * nat)) : Prop :=
  NoDup gamma /\
  (forall i j, In (i, j) gamma -> (i < n)%nat /\ (j < m)%nat) /\
  (forall i j j', In (i, j) gamma -> In (i, j') gamma -> j = j') /\
  (forall i i' j, In (i, j) gamma -> In (i', j) gamma -> i = i').

(** * GOSPA and OSPA *)

Section Gospa.
  Context {T : Type} (d : T -> T -> R) (c p : R).

  Definition size (X : list T) : R := INR (length X).

  (** d(x_i, y_j). No definition below uses an index out of range. *)
  Definition between (X Y : list T) (i j : nat) : R :=
    match nth_error X i, nth_error Y j with Some x, Some y => d x y | _, _ => 0 end.

  (** The sum in equation (1). *)
  Definition permutation_cost (X Y : list T) (pi : list nat) : R :=
    sum (fun i => Rmin (between X Y i (nth i pi O)) c ** p) (seq 0 (length X)).

  (** Equation (1), for |X| <= |Y|. *)
  Definition gospa_ordered (alpha : R) (X Y : list T) : R :=
    (minimum (permutation_cost X Y) (permutations (length Y))
     + c ** p / alpha * (size Y - size X)) ** (1 / p).

  (** Definition 1. *)
  Definition gospa (alpha : R) (X Y : list T) : R :=
    if length X <=? length Y then gospa_ordered alpha X Y else gospa_ordered alpha Y X.

  (** What Proposition 1 minimises. There is no cut-off in it. *)
  Definition assignment_cost (X Y : list T) (gamma : list (nat * nat)) : R :=
    sum (fun '(i, j) => between X Y i j ** p) gamma
    + c ** p / 2 * (size X + size Y - 2 * INR (length gamma)).

  (** The same when a false point costs rho c^p, and a missed one (1 - rho) c^p. *)
  Definition skewed_cost (rho : R) (X Y : list T) (gamma : list (nat * nat)) : R :=
    sum (fun '(i, j) => between X Y i j ** p) gamma
    + (1 - rho) * c ** p * (size X - INR (length gamma))
    + rho * c ** p * (size Y - INR (length gamma)).

  (** OSPA, for |X| <= |Y| and then for all sets. It is 0 between two empty sets. *)
  Definition ospa_ordered (X Y : list T) : R :=
    if length Y =? 0 then 0 else
    ((minimum (permutation_cost X Y) (permutations (length Y))
      + c ** p * (size Y - size X)) / size Y) ** (1 / p).

  Definition ospa (X Y : list T) : R :=
    if length X <=? length Y then ospa_ordered X Y else ospa_ordered Y X.
End Gospa.

(** * Random finite sets

    A random finite set is a function from outcomes to sets. Sets that are functions of the
    same outcome have a joint distribution. *)

Section Random.
  Context {Outcome : Type} (integrable : (Outcome -> R) -> Prop) (E : (Outcome -> R) -> R).

  (** The distance of Proposition 2, for a distance D between sets. *)
  Definition moment {A} (D : A -> A -> R) (p' : R) (X Y : Outcome -> A) : Outcome -> R :=
    fun w => D (X w) (Y w) ** p'.
  Definition root_mean {A} (D : A -> A -> R) (p' : R) (X Y : Outcome -> A) : R :=
    E (moment D p' X Y) ** (1 / p').

  Record is_expectation : Prop := {
    linear : forall a b f g, integrable f -> integrable g ->
      let h := fun w => a * f w + b * g w in integrable h /\ E h = a * E f + b * E g;
    monotone : forall f g, integrable f -> integrable g ->
      (forall w, f w <= g w) -> E f <= E g }.

  (** A weak form of the monotone convergence theorem. Only definiteness needs it. *)
  Definition monotone_convergence : Prop :=
    forall (f : nat -> Outcome -> R) g bound,
      integrable g -> (forall n, integrable (f n)) -> (forall n w, f n w <= f (S n) w) ->
      (forall w, exists n, g w <= f n w) -> (forall n, E (f n) <= bound) -> E g <= bound.

  (** h is 1 on the event and 0 off it, so that E h is the event's probability. *)
  Definition is_indicator (event : Outcome -> Prop) (h : Outcome -> R) : Prop :=
    forall w, (event w /\ h w = 1) \/ (~ event w /\ h w = 0).
End Random.

(** The expectation of a finitely supported distribution, and a Monte Carlo average. *)
Definition weighted_mean {A} (weight : A -> R) (support : list A) (f : A -> R) : R :=
  sum (fun w => weight w * f w) support.
Definition sample_mean {A} (samples : list A) : (A -> R) -> R :=
  weighted_mean (fun _ => / INR (length samples)) samples.

(** * Sets of trajectories

    At each step a trajectory has a state, or is absent: unborn, dead and a hole are all [None].
    A window is a list of steps. Nothing outside the window is ever looked at. *)

Definition trajectory (T : Type) : Type := nat -> option T.

(** The trajectory with these states from step 0 on. *)
Definition trajectory_of {T} (states : list (option T)) : trajectory T :=
  fun k => nth k states None.

Section Trajectories.
  Context {T : Type}.
  Implicit Types (window : list nat) (x : trajectory T) (X Y : list (trajectory T)).

  Definition present (s : option T) : bool := if s then true else false.

  Definition dummy : trajectory T := fun _ => None.

  (** The state of trajectory i at step k. Trajectory number |X| is the dummy. *)
  Definition state X (i k : nat) : option T := nth i X dummy k.

  (** The set of states at step k. *)
  Definition states_at (k : nat) X : list T :=
    flat_map (fun x => match x k with Some s => [s] | None => [] end) X.

  (** X without the trajectories that are never present in the window. *)
  Definition within window X : list (trajectory T) :=
    filter (fun x => existsb (fun k => present (x k)) window) X.

  (** In the window, X and Y differ only in order and in trajectories that are never present. *)
  Definition same_trajectories window X Y : Prop :=
    Permutation (map (fun x => map x window) (within window X))
                (map (fun y => map y window) (within window Y)).
End Trajectories.

(** * T-GOSPA

    García-Fernández, Rahmathullah and Svensson, "A metric on the space of finite sets of
    trajectories for evaluation of multi-target tracking algorithms" (2020). *)

(** What a true and an estimated state cost as a pair. The metric has rho = 1/2. *)
Definition pair_cost {T} (d : T -> T -> R) (c p rho : R) (x y : option T) : R :=
  match x, y with
  | Some x, Some y => Rmin (d x y) c ** p
  | Some _, None => (1 - rho) * c ** p
  | None, Some _ => rho * c ** p
  | None, None => 0
  end.

(** The steps are 0 to [steps] - 1. [switch_weight k] is for the switches from k to k + 1. *)
Record timeline := { steps : nat; weight : nat -> R; switch_weight : nat -> R }.

Definition positive_weights (time : timeline) : Prop :=
  (forall k, (k < steps time)%nat -> 0 < weight time k) /\
  (forall k, (k < steps time - 1)%nat -> 0 < switch_weight time k).

(** In an assignment set a: the partner of true trajectory i, and whether estimate j has one. *)
Definition partner (a : list (nat * nat)) (i : nat) : option nat :=
  option_map snd (find (fun pair => fst pair =? i) a).
Definition taken (a : list (nat * nat)) (j : nat) : bool := existsb (fun pair => snd pair =? j) a.

(** A true trajectory counts 1 if its partner changes, and 1/2 if it gains or loses one. *)
Definition switches (before after : option nat) : R :=
  match before, after with
  | Some j, Some j' => if j =? j' then 0 else 1
  | None, None => 0
  | _, _ => 1 / 2
  end.

(** w >= 0 is (n + 1) by (m + 1), and each row and column but the dummy's sums to 1. *)
Record is_soft_assignment (n m : nat) (w : nat -> nat -> R) : Prop := {
  entries : forall i j, (i <= n)%nat -> (j <= m)%nat -> 0 <= w i j;
  row_sums : forall i, (i < n)%nat -> \sum_(j <= m) w i j = 1;
  column_sums : forall j, (j < m)%nat -> \sum_(i <= n) w i j = 1 }.

Inductive form := Integer | LP.

Section Tgospa.
  Context {T : Type} (cost : option T -> option T -> R) (p gamma : R) (time : timeline).

  Section TwoSets.
    Variables X Y : list (trajectory T).
    Notation n := (length X).
    Notation m := (length Y).

    (** D_k(i, j), times the weight of step k. *)
    Definition weighted_cost (k i j : nat) : R :=
      weight time k * cost (state X i k) (state Y j k).

    (** ** The integer form: an assignment set [a k] for each step k *)

    Definition is_assignment_sequence (a : nat -> list (nat * nat)) : Prop :=
      forall k, (k < steps time)%nat -> is_assignment_set n m (a k).

    (** An unassigned trajectory is paired with the dummy. *)
    Definition step_cost (k : nat) (a : list (nat * nat)) : R :=
      \sum_(i < n) weighted_cost k i (match partner a i with Some j => j | None => m end)
      + \sum_(j < m) (if taken a j then 0 else weighted_cost k n j).

    Definition integer_cost (a : nat -> list (nat * nat)) : R :=
      \sum_(k < steps time) step_cost k (a k)
      + gamma ** p * (\sum_(k < steps time - 1) switch_weight time k *
          (\sum_(i < n) switches (partner (a k) i) (partner (a (S k)) i))).

    (** ** The LP form: a matrix [W k] for each step k *)

    Definition is_feasible (W : nat -> nat -> nat -> R) : Prop :=
      forall k, (k < steps time)%nat -> is_soft_assignment n m (W k).

    Definition lp_cost (W : nat -> nat -> nat -> R) : R :=
      \sum_(k < steps time) \sum_(i <= n) \sum_(j <= m) weighted_cost k i j * W k i j
      + gamma ** p / 2 * (\sum_(k < steps time - 1) switch_weight time k *
          (\sum_(i < n) \sum_(j < m) Rabs (W (S k) i j - W k i j))).

    Definition is_binary (W : nat -> nat -> nat -> R) : Prop := forall k i j,
      (k < steps time)%nat -> (i < n)%nat -> (j < m)%nat -> W k i j = 0 \/ W k i j = 1.
  End TwoSets.

  (** The function D is T-GOSPA in that form: for all sets, its p-th power is the least cost.
      By [tgospa_exists] there is exactly one such function. *)
  Definition is_tgospa (f : form) (D : list (trajectory T) -> list (trajectory T) -> R) : Prop :=
    forall X Y, 0 <= D X Y /\
      match f with
      | Integer => is_minimum (is_assignment_sequence X Y) (integer_cost X Y) (D X Y ** p)
      | LP => is_minimum (is_feasible X Y) (lp_cost X Y) (D X Y ** p)
      end.
End Tgospa.

(** ** Close pairs, on which the split and the reductions rest *)

Section Close.
  Context {T : Type} (d : T -> T -> R) (c : R) (time : timeline) (X Y : list (trajectory T)).
  Notation n := (length X).
  Notation m := (length Y).

  Definition separation (k i j : nat) : R :=
    match state X i k, state Y j k with Some x, Some y => d x y | _, _ => c end.

  (** At step k both are present, and less than c apart. *)
  Definition close (k i j : nat) : Prop := separation k i j < c.

  Definition never_close (i j : nat) : Prop := forall k, (k < steps time)%nat -> ~ close k i j.

  (** The pair is close, and neither of its trajectories is close to another. *)
  Definition uncontested (k i j : nat) : Prop :=
    close k i j /\ (forall j', close k i j' -> j' = j) /\ (forall i', close k i' j -> i' = i).

  Definition sum_over_close (k : nat) (f : nat -> nat -> R) : R :=
    \sum_(i < n) \sum_(j < m) (if Rlt_dec (separation k i j) c then f i j else 0).

  (** The first reduction: W is 0 on pairs that are never close. *)
  Definition drops_far_pairs (W : nat -> nat -> nat -> R) : Prop := forall k i j,
    (k < steps time)%nat -> (i < n)%nat -> (j < m)%nat -> never_close i j -> W k i j = 0.

  (** The other two: a pair has one value over a run of steps in which it is not close, and one
      over a run in which it is uncontested. *)
  Definition merges_runs (W : nat -> nat -> nat -> R) : Prop := forall k i j,
    (S k < steps time)%nat -> (i < n)%nat -> (j < m)%nat ->
    (~ close k i j /\ ~ close (S k) i j) \/ (uncontested k i j /\ uncontested (S k) i j) ->
    W (S k) i j = W k i j.

  (** What a pair saves over leaving both unassigned. It is 0 for a pair with the dummy. *)
  Definition close_gain (p : R) (k i j : nat) : R :=
    weight time k * (if Rlt_dec (separation k i j) c then c ** p - separation k i j ** p else 0).

  (** At each step, [margin] is at most the pair's gain, less the best gain that each of its two
      trajectories has with another, or with the dummy. *)
  Definition is_margin (p : R) (i j : nat) (margin : nat -> R) : Prop := forall k i' j',
    (k < steps time)%nat -> (i' <= n)%nat -> (j' <= m)%nat -> i' <> i -> j' <> j ->
    margin k <= close_gain p k i j - close_gain p k i j' - close_gain p k i' j.
End Close.

(** The cost of half a switch from step k to k + 1. *)
Definition half_switch (p gamma : R) (time : timeline) (k : nat) : R :=
  switch_weight time k * gamma ** p / 2.

(** A sum of margins, as it is carried to the next step: held between -3 and 1 half switches. *)
Definition carried (half margins : R) : R := Rmax (-3 * half) (Rmin half margins).

(** N_X: the number of present states, each with the weight of its step. *)
Definition weighted_count {T} (time : timeline) (X : list (trajectory T)) : R :=
  \sum_(k < steps time) weight time k * size (states_at k X).

(** * OSPA(2)

    Beard, Vo and Vo, "Performance evaluation for large-scale multi-target tracking algorithms"
    (2018). *)

Section Ospa2.
  Context {T : Type} (d : T -> T -> R) (c p : R) (window : list nat).

  Definition state_cost (x y : option T) : R :=
    match x, y with
    | Some x, Some y => Rmin (d x y) c ** p
    | None, None => 0
    | _, _ => c ** p
    end.

  (** Its p-th power is the mean cost over the steps where at least one of the two is present. *)
  Definition trajectory_distance (x y : trajectory T) : R :=
    let either := filter (fun k => present (x k) || present (y k))%bool window in
    (sum (fun k => state_cost (x k) (y k)) either / INR (length either)) ** (1 / p).

  Definition ospa2 (X Y : list (trajectory T)) : R :=
    ospa trajectory_distance c p (within window X) (within window Y).
End Ospa2.

(** * Base metrics *)

Definition line (x y : R) : R := Rabs (x - y).

(** R^N with the q-norm: Manhattan at q = 1, Euclidean at q = 2. *)
Fixpoint vector (N : nat) : Type := match N with O => unit | S N => R * vector N end.
Fixpoint sum_of_powers (q : R) (N : nat) : vector N -> vector N -> R :=
  match N with
  | O => fun _ _ => 0
  | S N => fun x y => line (fst x) (fst y) ** q + sum_of_powers q N (snd x) (snd y)
  end.
Definition norm_distance (q : R) (N : nat) (x y : vector N) : R :=
  sum_of_powers q N x y ** (1 / q).
