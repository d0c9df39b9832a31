(** Base metrics that meet the hypotheses, and the paper's Example 2. *)

From Coq Require Import Lra.
From Gospa Require Import Definitions Lists Power.

Lemma line_metric : is_metric eq line.
Proof. unfold line. split; intros; try split; intros; split_Rabs; lra. Qed.

Section Norm.
  Variable q : R.
  Hypothesis q_ge_1 : 1 <= q.

  Lemma sum_of_powers_nonneg N x y : 0 <= sum_of_powers q N x y.
  Proof. induction N; simpl; [lra|]. apply Rplus_le_le_0_compat; auto using power_nonneg. Qed.

  Lemma sum_of_powers_zero N x y : sum_of_powers q N x y = 0 <-> x = y.
  Proof.
    induction N as [|N IH]; [now destruct x, y|]. destruct x as [a x], y as [b y]. simpl.
    rewrite pair_equal_spec, <- IH, <- (definite _ _ line_metric a b).
    rewrite <- (power_eq_zero (line a b) q) by apply line_metric.
    generalize (power_nonneg (line a b) q) (sum_of_powers_nonneg N x y). lra.
  Qed.

  Lemma norm_metric N : is_metric eq (norm_distance q N).
  Proof.
    unfold norm_distance. split; intros x y.
    - apply power_nonneg.
    - rewrite power_eq_zero by apply sum_of_powers_nonneg. apply sum_of_powers_zero.
    - f_equal. induction N as [|N IH]; simpl; [easy|]. now rewrite IH, (symmetric _ _ line_metric).
    - intros z. apply minkowski; auto using sum_of_powers_nonneg. intros s t Hsplits.
      induction N as [|N IH]; simpl; [lra|]. specialize (IH (snd x) (snd y) (snd z)).
      assert (line (fst x) (fst y) ** q
              <= s * line (fst x) (fst z) ** q + t * line (fst z) (fst y) ** q); [|lra].
      apply splits_triangle; auto; apply line_metric.
  Qed.
End Norm.

Lemma example_2 c delta : 0 <= delta < c ->
  let X := [0; 2 * c] in let Ya := [delta; 4 * c] in let Yb := [delta] in
  (gospa line c 1 2 X Ya = delta + c /\ gospa line c 1 2 X Yb = delta + c / 2) /\
  (gospa line c 1 1 X Ya = delta + c /\ gospa line c 1 1 X Yb = delta + c) /\
  (ospa line c 1 X Ya = (delta + c) / 2 /\ ospa line c 1 X Yb = (delta + c) / 2).
Proof.
  intros H. unfold gospa, gospa_ordered, ospa, ospa_ordered, permutation_cost, between, size. simpl.
  assert (Hnear : forall x y, line x y = delta -> Rmin (line x y) c ** 1 = delta).
  { intros x y ->. rewrite Rmin_left, power_one; lra. }
  assert (Hfar : forall x y, c <= line x y -> Rmin (line x y) c ** 1 = c).
  { intros. rewrite Rmin_right, power_one; lra. }
  rewrite (Hnear 0 delta), (Hnear delta 0), !Hfar by (unfold line; split_Rabs; lra).
  replace (1 / 1) with 1 by lra. rewrite !Rmin_right, (power_one c), !power_one by lra. lra.
Qed.
