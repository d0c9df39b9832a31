(** Both forms of T-GOSPA as one program: the integer form is the LP in whole numbers. *)

From Coq Require Import Lra Lia.
From Gospa Require Import Definitions Lists Power Sums Soft Binary.

Lemma state_dummy {T} (X : list (trajectory T)) k : state X (length X) k = None.
Proof. unfold state. now rewrite nth_overflow. Qed.

Lemma empty_assignment n m : is_assignment_set n m [].
Proof. now repeat constructor. Qed.

Section Admissible.
  Context {T : Type} (time : timeline) (X Y : list (trajectory T)).
  Notation n := (length X).
  Notation m := (length Y).

  Definition all_whole (W : nat -> matrix) : Prop :=
    forall k i j, (k < steps time)%nat -> (i < n)%nat -> (j < m)%nat -> whole (W k i j).

  Definition admissible (f : form) (W : nat -> matrix) : Prop :=
    is_feasible time X Y W /\ (f = Integer -> all_whole W).

  Lemma admissible_binary f a :
    is_assignment_sequence time X Y a -> admissible f (fun k => binary n m (a k)).
  Proof.
    intros Ha. split; [intros k Hk; now apply soft_binary, Ha|repeat intro; apply whole_bit].
  Qed.

  Lemma admissible_iff f W :
    admissible f W <-> is_feasible time X Y W /\ (f = Integer -> is_binary time X Y W).
  Proof.
    split; intros [HW H]; (split; [easy|]); intros Hf k i j Hk Hi Hj.
    - apply whole_binary; [now apply H|].
      split; [apply (HW k Hk); lia|now apply (soft_le_1 (HW k Hk))].
    - destruct (H Hf k i j Hk Hi Hj) as [-> | ->]; eexists; reflexivity.
  Qed.
End Admissible.

Section Forms.
  Context {T : Type} (cost : option T -> option T -> R) (p gamma : R) (time : timeline).
  Notation K := (steps time).
  Notation lp_cost := (lp_cost cost p gamma time).
  Notation integer_cost := (integer_cost cost p gamma time).

  Definition optimum f X Y : R -> Prop := is_minimum (admissible time X Y f) (lp_cost X Y).

  (** [is_tgospa], for the one program. *)
  Definition solves f (D : list (trajectory T) -> list (trajectory T) -> R) : Prop :=
    forall X Y, 0 <= D X Y /\ optimum f X Y (D X Y ** p).

  Section TwoSets.
    Variables X Y : list (trajectory T).
    Notation n := (length X).
    Notation m := (length Y).
    Notation D := (weighted_cost cost time X Y).

    Definition pairing (W : nat -> matrix) : R := \sum_(k < K) inner n m (D k) (W k).
    Definition variation (W : nat -> matrix) : R :=
      \sum_(k < K - 1) switch_weight time k * change n m (W k) (W (S k)).

    Lemma lp_cost_parts W : lp_cost X Y W = pairing W + gamma ** p / 2 * variation W.
    Proof. reflexivity. Qed.

    Lemma variation_terms W k : positive_weights time -> (k < K - 1)%nat ->
      0 <= switch_weight time k * change n m (W k) (W (S k)).
    Proof. intros [_ H] Hk%H. apply Rmult_le_pos; [lra|apply change_nonneg]. Qed.

    Lemma variation_nonneg W : positive_weights time -> 0 <= variation W.
    Proof. intros. apply range_nonneg. auto using variation_terms. Qed.

    Lemma pairing_terms W k i j : positive_weights time -> (forall x y, 0 <= cost x y) ->
      is_feasible time X Y W -> (k < K)%nat -> (i < S n)%nat -> (j < S m)%nat ->
      0 <= D k i j * W k i j.
    Proof.
      intros [Hweight _] Hcost HW Hk Hi Hj.
      repeat apply Rmult_le_pos; [left; auto|auto|apply (HW k Hk); lia].
    Qed.

    Lemma pairing_nonneg W : positive_weights time -> (forall x y, 0 <= cost x y) ->
      is_feasible time X Y W -> 0 <= pairing W.
    Proof. intros. do 3 (apply range_nonneg; intros). now apply pairing_terms. Qed.

    Lemma lp_cost_nonneg W : positive_weights time -> (forall x y, 0 <= cost x y) ->
      is_feasible time X Y W -> 0 <= lp_cost X Y W.
    Proof.
      intros Htime Hcost HW. rewrite lp_cost_parts.
      generalize (pairing_nonneg W Htime Hcost HW) (variation_nonneg W Htime).
      pose proof (power_nonneg gamma p). nra.
    Qed.

    Lemma optimum_lp v :
      is_minimum (is_feasible time X Y) (lp_cost X Y) v -> optimum LP X Y v.
    Proof. intros [(W & HW & Hv) Hle]. split; [now exists W|]. intros ? []. auto. Qed.

    Lemma optimum_le f u v : optimum LP X Y u -> optimum f X Y v -> u <= v.
    Proof. intros [_ Hle] [(W & [HW _] & <-) _]. now apply Hle. Qed.

    Hypothesis both_absent : cost None None = 0.

    Lemma corner k : D k n m = 0.
    Proof. unfold weighted_cost. rewrite !state_dummy, both_absent. lra. Qed.

    (** The cost without the dummy's row and column of W. *)
    Definition saving k i j : R := D k i m + D k n j - D k i j.
    Definition reduced_cost (W : nat -> matrix) : R :=
      \sum_(k < K) (\sum_(i < n) D k i m + \sum_(j < m) D k n j
                    - \sum_(i < n) \sum_(j < m) saving k i j * W k i j)
      + gamma ** p / 2 * variation W.

    Lemma lp_cost_reduced W V : is_feasible time X Y W ->
      (forall k i j, (k < K)%nat -> (i < n)%nat -> (j < m)%nat -> W k i j = V k i j) ->
      lp_cost X Y W = reduced_cost V.
    Proof.
      intros HW Hsame. rewrite lp_cost_parts. unfold reduced_cost. f_equal; [|f_equal].
      - apply range_ext. intros k Hk. rewrite (inner_by_savings (HW k Hk)) by apply corner.
        f_equal. do 2 (apply range_ext; intros). now rewrite Hsame.
      - apply range_ext. intros k Hk. f_equal. do 2 (apply range_ext; intros).
        now rewrite !Hsame by lia.
    Qed.

    Lemma lp_cost_ext W V : is_feasible time X Y W -> is_feasible time X Y V ->
      (forall k i j, (k < K)%nat -> (i < n)%nat -> (j < m)%nat -> W k i j = V k i j) ->
      lp_cost X Y W = lp_cost X Y V.
    Proof. intros. now rewrite (lp_cost_reduced W V), (lp_cost_reduced V V). Qed.

    Lemma lp_cost_binary a : is_assignment_sequence time X Y a ->
      lp_cost X Y (fun k => binary n m (a k)) = integer_cost X Y a.
    Proof.
      intros Ha. rewrite lp_cost_parts. unfold Definitions.integer_cost, variation. f_equal.
      - apply range_ext. intros k Hk. apply (inner_binary (Ha k Hk)), corner.
      - rewrite <- !sum_scale. apply range_ext. intros k Hk.
        rewrite change_binary by (apply Ha; lia). lra.
    Qed.

    Lemma sequence_of_whole W : admissible time X Y Integer W ->
      exists a, is_assignment_sequence time X Y a /\ integer_cost X Y a = lp_cost X Y W.
    Proof.
      intros [HW Hwhole]. set (a := fun k => ones n m (W k)).
      assert (Ha : is_assignment_sequence time X Y a) by (intros k Hk; now apply ones_valid, HW).
      exists a. split; [easy|]. rewrite <- lp_cost_binary by easy.
      apply lp_cost_ext; [now apply (admissible_binary time X Y LP)|easy|].
      intros. apply binary_ones; auto. now apply Hwhole.
    Qed.

    Lemma optimum_integer v :
      is_minimum (is_assignment_sequence time X Y) (integer_cost X Y) v -> optimum Integer X Y v.
    Proof.
      intros [(a & Ha & <-) Hle]. split.
      - eauto using admissible_binary, lp_cost_binary.
      - intros W (b & Hb & <-)%sequence_of_whole. auto.
    Qed.
  End TwoSets.

  Lemma as_program f D : cost None None = 0 -> is_tgospa cost p gamma time f D -> solves f D.
  Proof.
    intros ? H X Y. destruct (H X Y), f; split; auto using optimum_lp, optimum_integer.
  Qed.

  Lemma lp_le_any f D D' X Y : 0 < p -> solves LP D -> solves f D' -> D X Y <= D' X Y.
  Proof.
    intros Hp HD HD'. destruct (HD X Y), (HD' X Y). rewrite <- (root_power (D X Y) p) by easy.
    apply root_le; eauto using optimum_le.
  Qed.

  Lemma binary_minimum D X Y : solves Integer D ->
    is_minimum (fun W => is_feasible time X Y W /\ is_binary time X Y W) (lp_cost X Y) (D X Y ** p).
  Proof.
    intros HD. destruct (HD X Y) as (_ & (W & [? ?]%admissible_iff & ?) & Hle).
    split; [eauto|]. intros V []. now apply Hle, admissible_iff.
  Qed.
End Forms.
