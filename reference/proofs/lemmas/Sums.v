(** Rearranging sums, and sums over a range of indices. *)

From Coq Require Import Lra Lia.
From Gospa Require Import Definitions Lists.

Section AnyList.
  Context {A : Type}.
  Implicit Types (f g : A -> R) (l : list A).

  Lemma sum_plus f g l : sum (fun a => f a + g a) l = sum f l + sum g l.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_scale s f l : sum (fun a => s * f a) l = s * sum f l.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_scale_r s f l : sum (fun a => f a * s) l = sum f l * s.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_null f l : (forall a, In a l -> f a = 0) -> sum f l = 0.
  Proof. intros H. rewrite (sum_ext _ _ _ H), sum_const. lra. Qed.

  Lemma sum_abs f l : Rabs (sum f l) <= sum (fun a => Rabs (f a)) l.
  Proof. induction l; simpl; split_Rabs; lra. Qed.

  Lemma sum_filter f keep l : sum f (filter keep l) = sum (fun a => if keep a then f a else 0) l.
  Proof. induction l; simpl; [|destruct keep; simpl]; lra. Qed.

  Lemma sum_term f l a : (forall b, In b l -> 0 <= f b) -> In a l -> f a <= sum f l.
  Proof.
    intros Hf Ha. replace (f a) with (sum f [a]) by (simpl; lra).
    apply sum_sublist; [now repeat constructor|now intros ? [<-|[]]|easy].
  Qed.

  Lemma sum_nth f l default : \sum_(i < length l) f (nth i l default) = sum f l.
  Proof. induction l; simpl; [easy|]. rewrite <- seq_shift, sum_map. now f_equal. Qed.
End AnyList.

Lemma sum_swap {A B} (f : A -> B -> R) l l' :
  sum (fun a => sum (fun b => f a b) l') l = sum (fun b => sum (fun a => f a b) l) l'.
Proof. induction l; simpl; [now rewrite sum_null|]. now rewrite sum_plus, IHl. Qed.

Lemma sum_last f n : \sum_(i <= n) f i = \sum_(i < n) f i + f n.
Proof. rewrite seq_S, sum_app. simpl. lra. Qed.

Lemma range_ext f g n : (forall i, (i < n)%nat -> f i = g i) -> sum f (seq 0 n) = sum g (seq 0 n).
Proof. intros H. apply sum_ext. intros i ?%in_range. auto. Qed.

Lemma range_le f g n : (forall i, (i < n)%nat -> f i <= g i) -> sum f (seq 0 n) <= sum g (seq 0 n).
Proof. intros H. apply sum_le. intros i ?%in_range. auto. Qed.

Lemma range_nonneg f n : (forall i, (i < n)%nat -> 0 <= f i) -> 0 <= sum f (seq 0 n).
Proof. intros H. apply sum_nonneg. intros i ?%in_range. auto. Qed.

Lemma range_null f n : (forall i, (i < n)%nat -> f i = 0) -> sum f (seq 0 n) = 0.
Proof. intros H. apply sum_null. intros i ?%in_range. auto. Qed.

Lemma range_term f n i :
  (forall j, (j < n)%nat -> 0 <= f j) -> (i < n)%nat -> f i <= sum f (seq 0 n).
Proof. intros H Hi. apply sum_term; [intros j ?%in_range; auto|now apply in_range]. Qed.

Lemma range_zero f n : (forall i, (i < n)%nat -> 0 <= f i) -> sum f (seq 0 n) = 0 ->
  forall i, (i < n)%nat -> f i = 0.
Proof. intros H Hsum i Hi. generalize (range_term f n i H Hi) (H i Hi). lra. Qed.

Lemma range_single f n i : (i < n)%nat -> (forall j, (j < n)%nat -> j <> i -> f j = 0) ->
  sum f (seq 0 n) = f i.
Proof.
  induction n as [|n IH]; [lia|]. intros Hi H. rewrite (sum_last f).
  destruct (Nat.eq_dec i n) as [->|].
  - rewrite range_null; [lra|]. intros. apply H; lia.
  - rewrite (H n), <- IH by (auto || lia). apply Rplus_0_r.
Qed.

(** 1 for true and 0 for false. *)
Definition bit (b : bool) : R := if b then 1 else 0.

Lemma bit_range b : 0 <= bit b <= 1.
Proof. destruct b; simpl; lra. Qed.

Lemma range_pick f n i : (i < n)%nat -> \sum_(j < n) f j * bit (j =? i) = f i.
Proof.
  intros Hi. rewrite (range_single _ n i Hi).
  - rewrite Nat.eqb_refl. simpl. lra.
  - intros j _ ->%Nat.eqb_neq. simpl. lra.
Qed.

Lemma range_bit n i : (i < n)%nat -> \sum_(j < n) bit (j =? i) = 1.
Proof. intros Hi. rewrite <- (range_pick (fun _ => 1) n i Hi). apply sum_ext. intros. lra. Qed.

Lemma length_filter {A} keep (l : list A) :
  INR (length (filter keep l)) = sum (fun a => bit (keep a)) l.
Proof. rewrite <- (Rmult_1_l (INR _)), <- sum_const. apply sum_filter. Qed.
