(** Everything that is proved, in the words of Definitions.v and Model.v.

    The files with the proofs are required and not imported, so they cannot change the meaning
    of a name that stands in a statement. [Q2R q] is the rational q as a real. *)

From Coq Require Import QArith.
From Gospa Require Import Definitions Model.
From Gospa Require Power Enumeration Forms Metric Expectation Rational Certificate Instances.
From Gospa Require OspaMetric Ospa2 PairCost TgospaForms TgospaMinima TgospaMetric TgospaSingleStep.
From Gospa Require TgospaSplit TgospaReductions TgospaComponents TgospaSettling TgospaCertificate.
From Gospa Require TrajectoryRational TgospaExample.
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

  Theorem ospa_is_a_metric : is_metric (@Permutation T) (ospa d c p).
  Proof. now apply OspaMetric.ospa_metric. Qed.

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

  Theorem gospa_at_any_rho rho :
    is_minimum (is_assignment_set n m) (skewed_cost d c p rho X Y)
               (gospa_p 2 + (rho - 1 / 2) * c ** p * (size Y - size X)).
  Proof. now apply TgospaSplit.gospa_rho. Qed.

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

(** * Metrics on sets of trajectories

    A theorem with [form] in it holds for the integer form and for the LP form. *)

Section TrajectoryMetrics.
  Variables (T : Type) (d : T -> T -> R) (c p gamma : R) (time : timeline).
  Hypotheses (d_metric : is_metric eq d) (c_pos : 0 < c) (p_ge_1 : 1 <= p).
  Hypotheses (gamma_pos : 0 < gamma) (weights_pos : positive_weights time).
  Notation is_tgospa_at rho := (is_tgospa (pair_cost d c p rho) p gamma time).
  Notation same := (same_trajectories (seq 0 (steps time))).

  Theorem tgospa_is_a_metric form D : is_tgospa_at (1 / 2) form D -> is_metric same D.
  Proof. eauto using TgospaMetric.tgospa_metric, TgospaForms.as_program. Qed.

  Theorem tgospa_is_a_quasi_metric rho form D : 0 < rho < 1 -> is_tgospa_at rho form D ->
    (forall X Y, D X Y = 0 <-> same X Y) /\ (forall X Y Z, D X Y <= D X Z + D Z Y).
  Proof. eauto using TgospaMetric.tgospa_quasi_metric, TgospaForms.as_program. Qed.

  Theorem one_step_is_gospa D X Y : steps time = 1%nat -> weight time 0 = 1 ->
    is_tgospa_at (1 / 2) Integer D -> D X Y = gospa d c p 2 (states_at 0 X) (states_at 0 Y).
  Proof. intros. now apply TgospaSingleStep.single_step with gamma time. Qed.

  Theorem ospa2_is_a_metric window : is_metric (same_trajectories window) (ospa2 d c p window).
  Proof. apply Ospa2.ospa2_metric; try easy. exact (Rlt_le_trans _ _ _ Rlt_0_1 p_ge_1). Qed.
End TrajectoryMetrics.

(** * Computing T-GOSPA

    Here p need only be positive, and nothing is asked of d. *)

Section AnyDistance.
  Variables (T : Type) (d : T -> T -> R) (c p gamma rho : R) (time : timeline).
  Hypotheses (p_pos : 0 < p) (rho_range : 0 < rho < 1) (weights_pos : positive_weights time).
  Notation cost := (pair_cost d c p rho).
  Notation is_tgospa_at r := (is_tgospa (pair_cost d c p r) p gamma time).

  (** The minima are attained, so no theorem about [is_tgospa] is empty. *)
  Theorem tgospa_exists form : exists! D, is_tgospa_at rho form D.
  Proof. apply TgospaMinima.tgospa_exists; auto using PairCost.pair_cost_nonneg. Qed.

  Variables X Y : list (trajectory T).
  Notation n := (length X).
  Notation m := (length Y).
  Notation K := (steps time).
  Notation lp_cost_at r := (lp_cost (pair_cost d c p r) p gamma time X Y).
  Notation feasible := (is_feasible time X Y).
  Notation binary := (is_binary time X Y).

  Theorem integer_form_is_the_binary_lp D : is_tgospa_at rho Integer D ->
    is_minimum (fun W => feasible W /\ binary W) (lp_cost_at rho) (D X Y ** p).
  Proof. auto using TgospaForms.binary_minimum, TgospaForms.as_program. Qed.

  Theorem lp_is_at_most_integer D_lp D_integer :
    is_tgospa_at rho LP D_lp -> is_tgospa_at rho Integer D_integer -> D_lp X Y <= D_integer X Y.
  Proof.
    intros. apply (TgospaForms.lp_le_any cost p gamma time Integer);
      auto using TgospaForms.as_program.
  Qed.

  (** Localisation, missed, false and switching. H k is how much of W is on close pairs. *)
  Theorem tgospa_split W : feasible W ->
    let H k := sum_over_close d c X Y k (W k) in
    lp_cost_at rho W
    = \sum_(k < K) weight time k *
        (sum_over_close d c X Y k (fun i j => W k i j * separation d c X Y k i j ** p)
         + (1 - rho) * c ** p * (size (states_at k X) - H k)
         + rho * c ** p * (size (states_at k Y) - H k))
      + gamma ** p / 2 * (\sum_(k < K - 1) switch_weight time k *
          (\sum_(i < n) \sum_(j < m) Rabs (W (S k) i j - W k i j))).
  Proof. apply TgospaSplit.lp_cost_split. Qed.

  Notation shift := ((rho - 1 / 2) * c ** p * (weighted_count time Y - weighted_count time X)).

  (** So the optimal solutions are the same at every rho. *)
  Theorem rho_shifts_every_cost W : feasible W -> lp_cost_at rho W = lp_cost_at (1 / 2) W + shift.
  Proof. apply TgospaSplit.lp_cost_rho. Qed.

  Theorem tgospa_at_any_rho form D D_rho :
    is_tgospa_at (1 / 2) form D -> is_tgospa_at rho form D_rho ->
    D_rho X Y ** p = D X Y ** p + shift.
  Proof.
    intros. apply TgospaSplit.tgospa_rho with d gamma form; now apply TgospaForms.as_program.
  Qed.

  (** ** The reductions are exact *)

  Theorem components_add_up form D X' Y' : is_tgospa_at rho form D ->
    (forall i j, never_close d c time X Y' i j) -> (forall i j, never_close d c time X' Y i j) ->
    D (X ++ X') (Y ++ Y') ** p = D X Y ** p + D X' Y' ** p.
  Proof. eauto using TgospaComponents.components, TgospaForms.as_program. Qed.

  Theorem far_pairs_can_be_dropped form D : is_tgospa_at rho form D ->
    exists W, feasible W /\ (form = Integer -> binary W) /\ lp_cost_at rho W = D X Y ** p /\
              drops_far_pairs d c time X Y W.
  Proof. intros. now apply TgospaReductions.optimum_drops, TgospaForms.as_program. Qed.

  Theorem runs_can_be_merged form D : is_tgospa_at rho form D ->
    (forall k, (k < K - 1)%nat -> switch_weight time k = switch_weight time 0) ->
    exists W, feasible W /\ (form = Integer -> binary W) /\ lp_cost_at rho W = D X Y ** p /\
              drops_far_pairs d c time X Y W /\ merges_runs d c time X Y W.
  Proof. intros. now apply TgospaReductions.optimum_merges, TgospaForms.as_program. Qed.

  Notation half := (half_switch p gamma time).

  Theorem dear_switches_never_pay form D : is_tgospa_at rho form D ->
    (forall k i j, (k < K - 1)%nat -> (i < n)%nat -> (j < m)%nat ->
                   \sum_(t < K) close_gain d c time X Y p t i j <= half k) ->
    exists W, feasible W /\ (form = Integer -> binary W) /\ lp_cost_at rho W = D X Y ** p /\
              forall k, W k = W O.
  Proof. intros. now apply TgospaReductions.optimum_constant, TgospaForms.as_program. Qed.

  (** [before] and [after] sum the pair's margins from the first step and from the last. *)
  Theorem clear_pairs_are_assigned form D W i j margin before after k :
    (i < n)%nat -> (j < m)%nat -> is_margin d c time X Y p i j margin ->
    is_tgospa_at rho form D ->
    feasible W -> (form = Integer -> binary W) -> lp_cost_at rho W = D X Y ** p ->
    before O <= 0 -> after (K - 1)%nat <= 0 ->
    (forall t, (t < K - 1)%nat -> before (S t) <= carried (half t) (before t + margin t)) ->
    (forall t, (t < K - 1)%nat -> after t <= carried (half t) (after (S t) + margin (S t))) ->
    (k < K)%nat -> 0 < before k + margin k + after k -> W k i j = 1.
  Proof.
    intros Hi Hj Hmargin HD%TgospaForms.as_program; [|easy].
    now apply TgospaSettling.settled.
  Qed.

  (** ** The checker's lower bound. Nothing is asked of the prices a, b and z. *)

  Theorem lp_dual_bound_sound form D pairs costs if_missed if_false limit a b z :
    let D_ := weighted_cost cost time X Y in
    is_tgospa_at rho form D ->
    (forall k i, (k < K)%nat -> (i < n)%nat -> Q2R (if_missed k i) <= D_ k i m) ->
    (forall k j, (k < K)%nat -> (j < m)%nat -> Q2R (if_false k j) <= D_ k n j) ->
    (forall k i j, (k < K)%nat -> In (i, j) pairs -> Q2R (costs k i j) <= D_ k i j) ->
    (forall k i j, (k < K)%nat -> close d c X Y k i j -> In (i, j) pairs) ->
    (forall k, (k < K - 1)%nat -> 0 <= Q2R (limit k) <= half k) ->
    Q2R (lp_dual_bound K n m pairs costs if_missed if_false limit a b z) <= D X Y ** p.
  Proof.
    intros D_ HD%TgospaForms.as_program; [|easy]. destruct (HD X Y) as (_ & (W & [HW _] & <-) & _).
    intros. apply TgospaCertificate.lp_dual_bound_sound; eauto using TgospaSplit.saving_means_close.
  Qed.
End AnyDistance.

(** * The executable model for trajectories, when c^p, gamma^p and every d^p are rational *)

Theorem assignment_sequences_complete n m steps :
  NoDup (assignment_sequences n m steps) /\ forall sequence,
  In sequence (assignment_sequences n m steps) <->
  length sequence = steps /\ forall a, In a sequence -> In a (assignment_sets n m).
Proof. apply TgospaMinima.assignment_sequences_complete. Qed.

Section RationalPowers.
  Variables (T : Type) (d : T -> T -> R) (c p gamma : R) (X Y : list (trajectory T)).
  Variables (w : T -> T -> Q) (cp gp rho : Q) (K : nat) (weights switch_weights : nat -> Q).
  Hypotheses (p_pos : 0 < p) (cp_exact : Q2R cp = c ** p) (gp_exact : Q2R gp = gamma ** p).
  Hypothesis w_exact : forall i j k x y,
    state X i k = Some x -> state Y j k = Some y -> Q2R (w x y) = d x y ** p.
  Notation cost := (pair_cost d c p (Q2R rho)).
  Notation time := (rational_timeline K weights switch_weights).

  Theorem tgospa_power_correct D : is_tgospa cost p gamma time Integer D ->
    Q2R (tgospa_power w cp gp rho K weights switch_weights X Y) = D X Y ** p.
  Proof. now apply TrajectoryRational.tgospa_power_correct. Qed.

  (** So v is at least the LP form, and at least the integer form if every share is 0 or 1. *)
  Theorem lp_primal_bound_sound shares v :
    lp_primal_bound w cp gp rho K weights switch_weights X Y shares = Some v ->
    exists W, is_feasible time X Y W /\
      (forall k i j, (i < length X)%nat -> (j < length Y)%nat -> W k i j = Q2R (shares k i j)) /\
      lp_cost cost p gamma time X Y W = Q2R v.
  Proof. now apply TrajectoryRational.lp_primal_bound_sound. Qed.

  Theorem ospa2_power_correct window : (forall x y, d x y = d y x) -> 0 < c ->
    Q2R (ospa2_power w cp window X Y) = ospa2 d c p window X Y ** p.
  Proof. now apply TrajectoryRational.ospa2_power_correct. Qed.
End RationalPowers.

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

(** On the integers, at c = 5, p = 1 and gamma = 2, with all weights 1: the two forms differ. *)
Theorem the_forms_differ D_lp D_integer :
  let d x y := line (IZR x) (IZR y) in
  let X := map trajectory_of [[Some 0; Some 0]; [Some 3; Some 3]]%Z in
  let Y := map trajectory_of [[Some 1; None]; [None; Some 1]; [Some (-3); Some (-4)]]%Z in
  let time := rational_timeline 2 (fun _ => 1%Q) (fun _ => 1%Q) in
  is_tgospa (pair_cost d 5 1 (1 / 2)) 1 2 time LP D_lp ->
  is_tgospa (pair_cost d 5 1 (1 / 2)) 1 2 time Integer D_integer ->
  D_lp X Y = 25 / 2 /\ D_integer X Y = 13 /\ ospa2 d 5 1 [0; 1]%nat X Y = 23 / 6.
Proof. apply TgospaExample.forms_differ. Qed.
