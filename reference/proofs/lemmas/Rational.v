(** The executable minima over rationals equal the definitions over the reals. *)

From Coq Require Import QArith Qminmax Qreals Lra Lia.
From Gospa Require Import Definitions Model Lists Power Matchings Enumeration Forms.
Local Open Scope R_scope.

Lemma Q2R_min a b : Q2R (Qmin a b) = Rmin (Q2R a) (Q2R b).
Proof.
  destruct (Q.min_spec a b) as [[H%Qlt_Rlt ->%Qeq_eqR]|[H%Qle_Rle ->%Qeq_eqR]];
    [rewrite Rmin_left|rewrite Rmin_right]; lra.
Qed.

Lemma Q2R_count n : Q2R (count n) = INR n.
Proof. rewrite INR_IZR_INZ. unfold Q2R. simpl. lra. Qed.

Lemma Q2R_total {A} (f : A -> Q) l : Q2R (total f l) = sum (fun a => Q2R (f a)) l.
Proof. induction l; simpl; [|rewrite Q2R_plus]; lra. Qed.

Lemma Q2R_least {A} (f : A -> Q) g l :
  (forall a, In a l -> Q2R (f a) = g a) -> Q2R (least f l) = minimum g l.
Proof.
  destruct l as [|a l]; simpl; [lra|]. induction l as [|b l IH]; simpl; intros H; [auto|].
  rewrite Q2R_min, IH, H; auto. intros ? [|]; auto.
Qed.

(** Both kinds of division give 0 for a divisor of 0. *)
Lemma Q2R_divide a b : Q2R (a / b) = Q2R a / Q2R b.
Proof.
  destruct (Qeq_dec b 0) as [H|H]; [|now apply Q2R_div].
  rewrite H. unfold Qdiv, Rdiv. rewrite Q2R_mult. f_equal.
  replace (Q2R 0) with 0 by lra. rewrite Rinv_0. unfold Q2R. simpl. lra.
Qed.

Section Rational.
  Context {T : Type} (d : T -> T -> R) (c p : R).
  Hypotheses (d_symmetric : forall x y, d x y = d y x) (c_pos : 0 < c) (p_pos : 0 < p).
  Variable cp : Q.
  Hypothesis cp_exact : Q2R cp = c ** p.

  Definition exact X Y (w : nat -> nat -> Q) : Prop := forall i j,
    (i < length X)%nat -> (j < length Y)%nat -> Q2R (w i j) = between d X Y i j ** p.

  Lemma ordered_power_correct X Y w alpha : exact X Y w -> (length X <= length Y)%nat ->
    Q2R (ordered_power cp alpha (length X) (length Y) w)
    = minimum (permutation_cost d c p X Y) (permutations (length Y))
      + c ** p / Q2R alpha * (size Y - size X).
  Proof.
    intros Hw Hsizes. unfold ordered_power.
    rewrite Q2R_plus, Q2R_mult, Q2R_divide, Q2R_minus, !Q2R_count, cp_exact. f_equal.
    apply Q2R_least. intros pi Hpi%permutations_complete%(graph_matching _ _ _ Hsizes).
    rewrite Q2R_total. apply sum_ext. intros i Hi.
    destruct (matching_range _ _ _ i (nth i pi O) Hpi); [apply in_map_iff; eauto|].
    now rewrite Q2R_min, power_min, cp_exact, Hw by (easy || lra).
  Qed.

  Variables (X Y : list T) (w : nat -> nat -> Q).
  Hypothesis w_exact : exact X Y w.

  Lemma gospa_power_correct alpha : 0 < Q2R alpha ->
    Q2R (gospa_power cp alpha (length X) (length Y) w) = gospa d c p (Q2R alpha) X Y ** p.
  Proof.
    intros Halpha. rewrite gospa_to_the_p by easy. unfold gospa_power, unrooted, best.
    destruct (Nat.leb_spec (length X) (length Y)) as [H|H%Nat.lt_le_incl].
    - rewrite (proj1 (gap_ordered _ _ H)). now apply ordered_power_correct.
    - rewrite (proj2 (gap_ordered _ _ H)). apply ordered_power_correct; [|easy].
      intros j i ? ?. rewrite between_symmetric; auto.
  Qed.

  Lemma ospa_power_correct : Q2R (ospa_power cp (length X) (length Y) w) = ospa d c p X Y ** p.
  Proof.
    unfold ospa_power.
    rewrite Q2R_divide, Q2R_count, gospa_power_correct, ospa_to_the_p by (easy || lra).
    now replace (Q2R 1) with 1 by lra.
  Qed.

  Lemma price_correct g : In g (assignment_sets (length X) (length Y)) ->
    Q2R (price cp (length X) (length Y) w g) = assignment_cost d c p X Y g.
  Proof.
    intros (_ & Hrange & _)%assignment_sets_sound. unfold price, assignment_cost, size.
    rewrite Q2R_plus, Q2R_mult, Q2R_divide, Q2R_minus, Q2R_plus, Q2R_mult, !Q2R_count, Q2R_total.
    replace (Q2R 2) with 2 by lra. rewrite cp_exact. f_equal.
    apply sum_ext. intros [i j] [? ?]%Hrange. auto.
  Qed.

  Lemma assignments_power_correct :
    Q2R (assignments_power cp (length X) (length Y) w) = gospa d c p 2 X Y ** p.
  Proof.
    unfold assignments_power. rewrite (Q2R_least _ _ _ price_correct).
    destruct (assignment_minimum d c p d_symmetric c_pos p_pos X Y) as [(g & Hg & Hcost) Hle].
    apply assignment_sets_complete in Hg as (listed & [Hin Hperm] & _).
    eapply is_minimum_unique; [apply minimum_spec; intros H; now rewrite H in Hin|].
    split; [|auto using assignment_sets_sound]. exists listed. split; [easy|].
    rewrite <- Hcost. unfold assignment_cost.
    now rewrite (sum_permutation _ _ _ Hperm), (Permutation_length Hperm).
  Qed.

  Lemma optimal_assignments_correct g :
    In g (optimal_assignments cp (length X) (length Y) w) <->
    In g (assignment_sets (length X) (length Y)) /\
    assignment_cost d c p X Y g = gospa d c p 2 X Y ** p.
  Proof.
    unfold optimal_assignments. rewrite filter_In, Qeq_bool_iff, <- assignments_power_correct.
    split; intros [Hin H]; (split; [easy|]).
    - rewrite <- price_correct by easy. now apply Qeq_eqR.
    - apply eqR_Qeq. now rewrite price_correct.
  Qed.
End Rational.
