(** Real powers, their convexity, and Minkowski's inequality. *)

From Coq Require Import Lra.
From Gospa Require Import Definitions Lists.

Lemma power_zero p : 0 ** p = 0.
Proof. unfold power. destruct Rle_dec; lra. Qed.

Lemma power_Rpower x p : 0 < x -> x ** p = Rpower x p.
Proof. unfold power. destruct Rle_dec; lra. Qed.

Lemma power_pos x p : 0 < x -> 0 < x ** p.
Proof. intros. rewrite power_Rpower by easy. apply exp_pos. Qed.

Lemma power_nonneg x p : 0 <= x ** p.
Proof. unfold power. destruct Rle_dec; [lra|left; apply exp_pos]. Qed.

Lemma power_eq_zero x p : 0 <= x -> x ** p = 0 <-> x = 0.
Proof.
  intros [H| <-]; [pose proof (power_pos x p H)|rewrite power_zero]; split; lra.
Qed.

Lemma power_one x : 0 <= x -> x ** 1 = x.
Proof. intros [H| <-]; [now rewrite power_Rpower, Rpower_1|apply power_zero]. Qed.

Lemma one_power p : 1 ** p = 1.
Proof. rewrite power_Rpower by lra. unfold Rpower. now rewrite ln_1, Rmult_0_r, exp_0. Qed.

Lemma power_nat x n : 0 <= x -> x ** INR (S n) = x ^ S n.
Proof.
  intros [H| <-]; [now rewrite power_Rpower, Rpower_pow|rewrite power_zero; simpl; lra].
Qed.

Lemma power_mult x y p : 0 <= x -> 0 <= y -> (x * y) ** p = x ** p * y ** p.
Proof.
  intros [Hx| <-] [Hy| <-]; rewrite ?Rmult_0_l, ?Rmult_0_r, ?power_zero; try lra.
  rewrite !power_Rpower by nra. now rewrite Rpower_mult_distr.
Qed.

Lemma power_power x p q : 0 <= x -> (x ** p) ** q = x ** (p * q).
Proof.
  intros [H| <-]; [|now rewrite !power_zero].
  rewrite power_Rpower by now apply power_pos. now rewrite !power_Rpower, Rpower_mult.
Qed.

Lemma root_power x p : 0 < p -> 0 <= x -> (x ** p) ** (1 / p) = x.
Proof.
  intros. rewrite power_power by easy. replace (p * (1 / p)) with 1 by (field; lra).
  now apply power_one.
Qed.

Lemma power_root x p : 0 < p -> 0 <= x -> (x ** (1 / p)) ** p = x.
Proof.
  intros. rewrite power_power by easy. replace (1 / p * p) with 1 by (field; lra).
  now apply power_one.
Qed.

Lemma power_le x y p : 0 < p -> x <= y -> x ** p <= y ** p.
Proof.
  intros Hp Hxy. unfold power at 1. destruct Rle_dec; [apply power_nonneg|].
  rewrite power_Rpower by lra. apply Rle_Rpower_l; lra.
Qed.

Lemma power_min x y p : 0 < p -> Rmin x y ** p = Rmin (x ** p) (y ** p).
Proof.
  intros Hp. destruct (Rle_or_lt x y) as [H|H%Rlt_le].
  - rewrite !Rmin_left; auto using power_le.
  - rewrite !Rmin_right; auto using power_le.
Qed.

Lemma root_le x y p : 0 < p -> 0 <= y -> x <= y ** p -> x ** (1 / p) <= y.
Proof.
  intros Hp Hy H. rewrite <- (root_power y p) by easy.
  apply power_le; [apply Rdiv_lt_0_compat; lra|easy].
Qed.

Lemma two_le_power p : 1 <= p -> 2 <= 2 ** p.
Proof.
  intros. rewrite power_Rpower by lra. rewrite <- (Rpower_1 2) at 1 by lra.
  apply Rle_Rpower; lra.
Qed.

Section Minkowski.
  Variable p : R.
  Hypothesis p_ge_1 : 1 <= p.

  (** x^p lies above its tangent at 1. Both steps are 1 + t <= exp t. *)
  Lemma bernoulli x : 0 <= x -> 1 + p * (x - 1) <= x ** p.
  Proof.
    intros [Hx| <-]; [|rewrite power_zero; lra].
    rewrite power_Rpower by easy. replace p with (1 + (p - 1)) at 2 by lra.
    rewrite Rpower_plus, Rpower_1 by easy. unfold Rpower.
    pose proof (exp_ineq1_le ((p - 1) * ln x)) as Hexp.
    assert (Hln : x - 1 <= x * ln x).
    { pose proof (exp_ineq1_le (- ln x)) as H. rewrite exp_Ropp, exp_ln in H by easy.
      pose proof (Rinv_r x). nra. }
    nra.
  Qed.

  (** Weights with which the power of a sum is bounded term by term. *)
  Definition splits (s t : R) : Prop :=
    forall a b, 0 <= a -> 0 <= b -> (a + b) ** p <= s * a ** p + t * b ** p.

  Lemma splits_ge_1 s t : splits s t -> 1 <= s /\ 1 <= t.
  Proof.
    intros H. generalize (H 1 0) (H 0 1).
    rewrite Rplus_0_r, Rplus_0_l, one_power, power_zero. lra.
  Qed.

  (** The tangent at r, scaled by the share k. *)
  Lemma tangent k r a : 0 < k -> 0 < r -> 0 <= a ->
    r ** p * (k + p * (a / r - k)) <= k * (/ k) ** p * a ** p.
  Proof.
    intros Hk Hr Ha. pose proof (Rinv_0_lt_compat k Hk). pose proof (Rinv_0_lt_compat r Hr).
    assert (Hx : 0 <= / k * a * / r) by (repeat apply Rmult_le_pos; lra).
    rewrite Rmult_assoc, <- power_mult by lra.
    replace (/ k * a) with (r * (/ k * a * / r)) by (field; lra). rewrite power_mult by lra.
    replace (k + p * (a / r - k)) with (k * (1 + p * (/ k * a * / r - 1))) by (field; lra).
    pose proof (bernoulli _ Hx). pose proof (Rmult_lt_0_compat _ _ Hk (power_pos r p Hr)). nra.
  Qed.

  Lemma convexity k l : 0 < k -> 0 < l -> k + l = 1 -> splits (k * (/ k) ** p) (l * (/ l) ** p).
  Proof.
    intros Hk Hl Hsum a b Ha Hb. destruct (Req_dec (a + b) 0) as [Hzero|Hpos].
    - replace a with 0 by lra. replace b with 0 by lra. rewrite Rplus_0_r, power_zero. lra.
    - eapply Rle_trans; [|apply Rplus_le_compat; apply (tangent _ (a + b)); lra].
      right. replace l with (1 - k) by lra. now field.
  Qed.

  (** Minkowski's inequality, once for every use. S, A and B stand for the sums or expectations
      of (f + g)^p, f^p and g^p: whatever is monotone and linear supplies the hypothesis. *)
  Lemma minkowski S A B : 0 <= A -> 0 <= B ->
    (forall s t, splits s t -> S <= s * A + t * B) -> S ** (1 / p) <= A ** (1 / p) + B ** (1 / p).
  Proof.
    intros HA HB H. apply le_epsilon. intros eps Heps.
    pose proof (power_nonneg A (1 / p)). pose proof (power_nonneg B (1 / p)).
    set (r := A ** (1 / p) + B ** (1 / p) + eps). assert (Hr : 0 < r) by (unfold r; lra).
    set (share := fun C => (C ** (1 / p) + eps / 2) / r).
    assert (Hshare : forall C, 0 < share C).
    { intros C. pose proof (power_nonneg C (1 / p)). apply Rdiv_lt_0_compat; lra. }
    assert (Hterm : forall C, 0 <= C -> share C * (/ share C) ** p * C <= share C * r ** p).
    { intros C HC. pose proof (Hshare C) as Hk. pose proof (Rinv_0_lt_compat _ Hk).
      pose proof (power_nonneg C (1 / p)).
      rewrite Rmult_assoc. apply Rmult_le_compat_l; [lra|].
      rewrite <- (power_root C p) at 2 by lra. rewrite <- power_mult by lra. apply power_le; [lra|].
      replace r with (/ share C * (C ** (1 / p) + eps / 2)) by (unfold share; field; lra). nra. }
    assert (Hsum : share A + share B = 1) by (unfold share, r in *; field; lra).
    apply root_le; try lra.
    generalize (H _ _ (convexity _ _ (Hshare A) (Hshare B) Hsum)) (Hterm A HA) (Hterm B HB). nra.
  Qed.

  Lemma splits_triangle s t x a b :
    splits s t -> 0 <= a -> 0 <= b -> x <= a + b -> x ** p <= s * a ** p + t * b ** p.
  Proof. intros H Ha Hb Hx. eapply Rle_trans; [|now apply H]. apply power_le; lra. Qed.

  Lemma minkowski_sum {A} (f g : A -> R) l : (forall a, 0 <= f a) -> (forall a, 0 <= g a) ->
    sum (fun a => (f a + g a) ** p) l ** (1 / p)
    <= sum (fun a => f a ** p) l ** (1 / p) + sum (fun a => g a ** p) l ** (1 / p).
  Proof.
    intros Hf Hg. apply minkowski; auto using sum_nonneg, power_nonneg.
    intros s t H. rewrite <- sum_linear. apply sum_le. auto.
  Qed.
End Minkowski.
