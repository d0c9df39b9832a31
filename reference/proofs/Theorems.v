(** Everything that is proved, in the words of Definitions.v and Model.v.

    The files with the proofs are required and not imported, so they cannot change the meaning
    of a name that stands in a statement. [Q2R q] is the rational q as a real. *)

From Coq Require Import QArith.
From Gospa Require Import Definitions Model.
From Gospa Require Power Enumeration Forms Metric Expectation Rational Certificate Instances.
Local Open Scope R_scope.

(** * The notation means what it should *)

Theorem power_is_the_usual_one x n : 0 <= x -> x ** INR (S n) = x ^ S n.
Proof. apply Power.power_nat. Qed.

Theorem minimum_is_over_all_permutations f n :
  is_minimum (is_permutation n) f (minimum f (permutations n)).
Proof. apply Enumeration.minimum_permutations. Qed.

Theorem minkowski A (f g : A -> R) l p : 1 <= p -> (forall a, 0 <= f a) -> (forall a, 0 <= g a) ->
  sum (fun a => (f a + g a) ** p) l ** (1 / p)
  <= sum (fun a => f a ** p) l ** (1 / p) + sum (fun a => g a ** p) l ** (1 / p).
Proof. intros. now apply Power.minkowski_sum. Qed.

(** * The metric *)

Section AnyBaseMetric.
  Variables (T : Type) (d : T -> T -> R) (c p alpha : R).
  Hypotheses (d_metric : is_metric eq d) (c_pos : 0 < c) (p_ge_1 : 1 <= p).
  Notation D := (gospa d c p alpha).

  (** The paper's theorem (Appendix A). *)
  Theorem gospa_is_a_metric : 0 < alpha <= 2 -> is_metric (@Permutation T) D.
  Proof. now apply Metric.gospa_metric_paper. Qed.

  (** The sharp bound on alpha is 2^p. *)
  Theorem gospa_is_a_metric_up_to_two_to_the_p :
    0 < alpha <= 2 ** p -> is_metric (@Permutation T) D.
  Proof. now apply Metric.gospa_metric. Qed.

  Theorem triangle_fails_above_two_to_the_p x y :
    2 ** p < alpha -> c <= d x y -> D [x] [y] > D [x] [] + D [] [y].
  Proof. now apply Metric.triangle_fails. Qed.

  (** ** Proposition 2, for the paper's range of alpha and on up to 2^p *)

  Variables (Outcome : Type) (p' : R).
  Hypotheses (alpha_range : 0 < alpha <= 2 ** p) (p'_ge_1 : 1 <= p').
  Let D_metric := gospa_is_a_metric_up_to_two_to_the_p alpha_range.

  Theorem proposition_2 integrable E (X Y Z : Outcome -> list T) :
    is_expectation integrable E ->
    integrable (moment D p' X Y) -> integrable (moment D p' X Z) -> integrable (moment D p' Z Y) ->
    0 <= root_mean E D p' X Y /\
    root_mean E D p' X Y = root_mean E D p' Y X /\
    root_mean E D p' X Y <= root_mean E D p' X Z + root_mean E D p' Z Y.
  Proof. intros HE. exact (Expectation.root_mean_laws _ _ HE _ _ _ D_metric p'_ge_1 X Y Z). Qed.

  (** The distance is 0 exactly when X and Y differ with probability 0. *)
  Theorem proposition_2_definite integrable E (X Y : Outcome -> list T) differ :
    is_expectation integrable E -> monotone_convergence integrable E ->
    integrable (moment D p' X Y) ->
    is_indicator (fun w => ~ Permutation (X w) (Y w)) differ -> integrable differ ->
    root_mean E D p' X Y = 0 <-> E differ = 0.
  Proof. intros HE. exact (Expectation.root_mean_definite _ _ HE _ _ _ D_metric X Y differ). Qed.

  Theorem proposition_2_finite_support (weight : Outcome -> R) support :
    (forall w, In w support -> 0 <= weight w) ->
    is_metric (fun X Y => forall w, In w support -> 0 < weight w -> Permutation (X w) (Y w))
              (root_mean (weighted_mean weight support) D p').
  Proof. intros. now apply Expectation.finite_metric. Qed.

  Theorem proposition_2_monte_carlo (samples : list Outcome) :
    is_metric (fun X Y => forall w, In w samples -> Permutation (X w) (Y w))
              (root_mean (sample_mean samples) D p').
  Proof. now apply Expectation.sample_metric. Qed.
End AnyBaseMetric.

(** * The enumerators list everything, once *)

Theorem permutations_complete n :
  NoDup (permutations n) /\ forall pi, In pi (permutations n) <-> is_permutation n pi.
Proof.
  split; [apply Enumeration.permutations_distinct|apply Enumeration.permutations_complete].
Qed.

(** An assignment set is listed in exactly one of the orders in which its pairs can be written. *)
Theorem assignment_sets_complete n m :
  NoDup (assignment_sets n m) /\
  (forall gamma, In gamma (assignment_sets n m) -> is_assignment_set n m gamma) /\
  (forall gamma, is_assignment_set n m gamma ->
     exists! listed, In listed (assignment_sets n m) /\ Permutation gamma listed).
Proof.
  split; [apply Enumeration.assignment_sets_distinct|].
  split; [apply Enumeration.assignment_sets_sound|apply Enumeration.assignment_sets_complete].
Qed.

(** * Computing it

    Here p need only be positive and d symmetric. That covers any given matrix of distances:
    take its rows and its columns as the points. *)

Section AnySymmetricDistance.
  Variables (T : Type) (d : T -> T -> R) (c p : R) (X Y : list T).
  Hypotheses (d_symmetric : forall x y, d x y = d y x) (c_pos : 0 < c) (p_pos : 0 < p).
  Notation n := (length X).
  Notation m := (length Y).
  Notation d_ := (between d X Y).
  Notation gospa_p alpha := (gospa d c p alpha X Y ** p).

  Theorem proposition_1 : exists v,
    is_minimum (is_assignment_set n m) (assignment_cost d c p X Y) v /\
    gospa d c p 2 X Y = v ** (1 / p).
  Proof. now apply Forms.proposition_1. Qed.

  Theorem close_pairs_suffice : exists gamma,
    is_assignment_set n m gamma /\ (forall i j, In (i, j) gamma -> d_ i j < c) /\
    assignment_cost d c p X Y gamma = gospa_p 2.
  Proof. now apply Forms.close_pairs_suffice. Qed.

  Theorem every_alpha_from_two alpha : 0 < alpha ->
    gospa_p alpha = gospa_p 2 + c ** p * (1 / alpha - 1 / 2) * Rabs (size X - size Y).
  Proof. now apply Forms.alpha_identity. Qed.

  Theorem ospa_from_gospa : ospa d c p X Y ** p = gospa_p 1 / INR (Nat.max n m).
  Proof. now apply Forms.ospa_to_the_p. Qed.

  (** ** Certificates *)

  Theorem certificate_upper_bound gamma :
    is_assignment_set n m gamma -> gospa_p 2 <= assignment_cost d c p X Y gamma.
  Proof. now apply Forms.assignment_minimum. Qed.

  Theorem certificate_lower_bound (u v : nat -> R) :
    (forall i, (i < n)%nat -> 0 <= u i) -> (forall j, (j < m)%nat -> 0 <= v j) ->
    (forall i j, (i < n)%nat -> (j < m)%nat -> u i + v j >= c ** p - d_ i j ** p) ->
    gospa_p 2 >= c ** p * (size X + size Y) / 2 - sum u (seq 0 n) - sum v (seq 0 m).
  Proof. now apply Certificate.weak_duality. Qed.

  (** Nothing is asked of the prices a and b but their number. *)
  Theorem dual_bound_sound costs half a b :
    length a = n -> length b = m -> Q2R half <= c ** p / 2 ->
    (forall i j w, In (i, j, w) costs -> Q2R w <= d_ i j ** p) ->
    (forall i j, (i < n)%nat -> (j < m)%nat -> d_ i j < c -> exists w, In (i, j, w) costs) ->
    Q2R (dual_bound costs half a b) <= gospa_p 2.
  Proof. now apply Certificate.dual_bound_sound. Qed.

  (** ** The executable minima, when c^p and every d(x_i, y_j)^p are rational *)

  Variables (cp : Q) (w : nat -> nat -> Q).
  Hypothesis cp_exact : Q2R cp = c ** p.
  Hypothesis w_exact : forall i j, (i < n)%nat -> (j < m)%nat -> Q2R (w i j) = d_ i j ** p.

  Theorem gospa_power_correct alpha :
    0 < Q2R alpha -> Q2R (gospa_power cp alpha n m w) = gospa_p (Q2R alpha).
  Proof. now apply Rational.gospa_power_correct. Qed.

  Theorem ospa_power_correct : Q2R (ospa_power cp n m w) = ospa d c p X Y ** p.
  Proof. now apply Rational.ospa_power_correct. Qed.

  Theorem assignments_power_correct : Q2R (assignments_power cp n m w) = gospa_p 2.
  Proof. now apply Rational.assignments_power_correct. Qed.

  Theorem optimal_assignments_correct gamma :
    In gamma (optimal_assignments cp n m w) <->
    In gamma (assignment_sets n m) /\ assignment_cost d c p X Y gamma = gospa_p 2.
  Proof. now apply Rational.optimal_assignments_correct. Qed.
End AnySymmetricDistance.

(** * The hypotheses can be met *)

Theorem line_is_a_metric : is_metric eq line.
Proof. apply Instances.line_metric. Qed.

Theorem norm_is_a_metric q N : 1 <= q -> is_metric eq (norm_distance q N).
Proof. intros. now apply Instances.norm_metric. Qed.

Theorem finite_support_is_an_expectation Outcome (weight : Outcome -> R) support :
  (forall w, In w support -> 0 <= weight w) ->
  is_expectation (fun _ => True) (weighted_mean weight support) /\
  monotone_convergence (fun _ => True) (weighted_mean weight support).
Proof. apply Expectation.finite_expectation. Qed.

(** Example 2 at p = 1: GOSPA tells the estimates apart; unnormalized OSPA and OSPA do not. *)
Theorem example_2 c delta : 0 <= delta < c ->
  let X := [0; 2 * c] in let Ya := [delta; 4 * c] in let Yb := [delta] in
  (gospa line c 1 2 X Ya = delta + c /\ gospa line c 1 2 X Yb = delta + c / 2) /\
  (gospa line c 1 1 X Ya = delta + c /\ gospa line c 1 1 X Yb = delta + c) /\
  (ospa line c 1 X Ya = (delta + c) / 2 /\ ospa line c 1 X Yb = (delta + c) / 2).
Proof. apply Instances.example_2. Qed.

(** The same by computation, at c = 2 and delta = 1, with certificates that reach both values. *)
Theorem example_2_computed : (
  let w i j := nth j (nth i [[1; 8]; [3; 4]] []) 0 in
  gospa_power 2 2 2 2 w == 3 /\ dual_bound [(O, O, 1)] 1 [1; 1] [0; 1] == 3 /\
  gospa_power 2 2 2 1 w == 2 /\ dual_bound [(O, O, 1)] 1 [1; 1] [0] == 2)%Q.
Proof. repeat split. Qed.
