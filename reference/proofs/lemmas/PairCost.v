(** The cost of a pair of states is the p-th power of a quasi-metric on states and absence. *)

From Coq Require Import Lra.
From Gospa Require Import Definitions Power CutOff.

Section PairCost.
  Context {T : Type} (d : T -> T -> R) (c p : R).
  Hypothesis c_pos : 0 < c.

  Lemma pair_cost_nonneg rho x y : 0 < rho < 1 -> 0 <= pair_cost d c p rho x y.
  Proof. pose proof (power_nonneg c p). destruct x, y; simpl; auto using power_nonneg; nra. Qed.

  Hypothesis d_metric : is_metric eq d.

  Lemma pair_cost_zero rho x y : 0 < rho < 1 -> pair_cost d c p rho x y = 0 <-> x = y.
  Proof.
    pose proof (power_pos c p c_pos).
    destruct x, y; simpl; intros; [now apply cut_off_zero|..]; split; (easy || nra).
  Qed.

  Lemma pair_cost_symmetric x y : pair_cost d c p (1 / 2) x y = pair_cost d c p (1 / 2) y x.
  Proof. destruct x, y; simpl; [now rewrite (symmetric _ _ d_metric)|lra..]. Qed.

  Lemma pair_cost_splits rho s t x y z : 1 <= p -> 0 < rho < 1 -> splits p s t ->
    pair_cost d c p rho x y <= s * pair_cost d c p rho x z + t * pair_cost d c p rho z y.
  Proof.
    intros Hp Hrho H. destruct (splits_ge_1 _ _ _ H).
    generalize (pair_cost_nonneg rho x z Hrho) (pair_cost_nonneg rho z y Hrho).
    destruct x as [x|], y as [y|], z as [z|]; simpl; intros; try nra.
    - now apply cut_off_splits.
    - eapply Rle_trans; [apply cut_off_le; lra|nra].
  Qed.
End PairCost.
