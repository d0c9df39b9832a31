(** The definitions of Rahmathullah, García-Fernández and Svensson, "Generalized optimal
    sub-pattern assignment metric" (arXiv:1601.05585). Theorems.v says what is proved of them.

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
