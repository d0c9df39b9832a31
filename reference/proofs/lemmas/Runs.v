(** Flattening a sequence over runs of steps never adds to its total change. *)

From Coq Require Import Lra Lia Classical_Prop.
From Gospa Require Import Definitions Lists Sums.

Lemma decide (P : Prop) : {P} + {~ P}.
Proof. destruct (ClassicalDedekindReals.sig_not_dec P); [left; now apply NNPP|now right]. Qed.

Definition total_change (f : nat -> R) (last : nat) : R := \sum_(k < last) Rabs (f (S k) - f k).

Lemma total_change_step f k : total_change f (S k) = total_change f k + Rabs (f (S k) - f k).
Proof. apply sum_last. Qed.

Lemma total_change_grows f k l :
  (k <= l)%nat -> total_change f k + Rabs (f l - f k) <= total_change f l.
Proof. induction 1; rewrite ?total_change_step; split_Rabs; lra. Qed.

Lemma total_change_sampled f sample last :
  (forall k, (k < last)%nat -> (sample k <= sample (S k))%nat) ->
  total_change (fun k => f (sample k)) last <= total_change f (sample last).
Proof.
  induction last as [|k IH]; intros H; [apply range_nonneg; auto using Rabs_pos|].
  rewrite total_change_step. eapply Rle_trans; [|apply (total_change_grows f (sample k)); auto].
  apply Rplus_le_compat_r. auto.
Qed.

Fixpoint lowest (f : nat -> R) (l : list nat) : nat :=
  match l with
  | [] => O
  | [k] => k
  | k :: rest => if Rle_dec (f k) (f (lowest f rest)) then k else lowest f rest
  end.

Lemma lowest_spec f l : forall k, In k l -> In (lowest f l) l /\ f (lowest f l) <= f k.
Proof.
  induction l as [|a [|b l] IH]; [easy|intros k [<-|[]]; simpl; auto using Rle_refl|].
  change (lowest f (a :: b :: l))
    with (if Rle_dec (f a) (f (lowest f (b :: l))) then a else lowest f (b :: l)).
  destruct (IH b (in_eq _ _)) as [Hin _].
  intros k [<-|[_ Hk]%IH]; destruct Rle_dec; (split; [auto using in_eq, in_cons|lra]).
Qed.

(** The runs are the maximal stretches of the K steps in which [holds] is true. Every other
    step is a run of its own. *)
Section Runs.
  Variables (K : nat) (holds : nat -> Prop).

  Definition same_run (k l : nat) : Prop :=
    forall t, (k <= t < l \/ l <= t < k)%nat -> holds t /\ holds (S t).

  Lemma same_run_next k l : holds k -> holds (S k) -> same_run (S k) l <-> same_run k l.
  Proof.
    intros ? ?.
    split; intros Hrun t Ht; (destruct (Nat.eq_dec t k) as [->|]; [easy|apply Hrun; lia]).
  Qed.

  Lemma same_run_outside k l : ~ holds k -> same_run k l -> l = k.
  Proof.
    intros Hout Hrun. destruct (Nat.lt_trichotomy l k) as [|[|]]; [|easy|]; contradict Hout.
    - destruct k; [lia|]. apply Hrun. lia.
    - apply (Hrun k). lia.
  Qed.

  Lemma same_run_constant (g : nat -> R) k l : (k < K)%nat -> (l < K)%nat -> same_run k l ->
    (forall t, (S t < K)%nat -> holds t -> holds (S t) -> g (S t) = g t) -> g l = g k.
  Proof.
    intros Hk Hl Hrun Hg.
    assert (H : forall u v, (u <= v)%nat -> (v < K)%nat ->
                (forall t, (u <= t < v)%nat -> holds t /\ holds (S t)) -> g v = g u).
    { induction 1 as [|v ? IH]; intros Hv Hall; [easy|].
      rewrite Hg by (easy || apply Hall; lia). apply IH; [lia|]. intros. apply Hall. lia. }
    destruct (Nat.le_ge_cases k l); [|symmetry]; apply H; auto.
  Qed.

  (** A step of k's run at which f is lowest; the same one for the whole run. *)
  Definition low_point (f : nat -> R) (k : nat) : nat :=
    lowest f (filter (fun l => if decide (same_run k l) then true else false) (seq 0 K)).

  Lemma low_point_spec f k : (k < K)%nat ->
    (low_point f k < K)%nat /\ same_run k (low_point f k) /\ f (low_point f k) <= f k.
  Proof.
    intros Hk. unfold low_point.
    edestruct (lowest_spec f) with (k := k) as [[Hin Hrun]%filter_In Hle].
    2: { apply in_range in Hin. split; [exact Hin|]. cbv beta in Hrun. now destruct decide. }
    apply filter_In. rewrite in_range. destruct decide as [|[]]; [easy|]. intros t Ht. lia.
  Qed.

  Lemma low_point_outside f k : (k < K)%nat -> ~ holds k -> low_point f k = k.
  Proof. intros. now apply same_run_outside, low_point_spec. Qed.

  Lemma low_point_next f k : holds k -> holds (S k) -> low_point f (S k) = low_point f k.
  Proof.
    intros H H'. unfold low_point. f_equal. apply filter_ext. intros l.
    pose proof (same_run_next k l H H'). do 2 destruct decide; tauto.
  Qed.

  Lemma low_point_change f g :
    total_change (fun k => g (low_point f k)) (K - 1) <= total_change g (K - 1).
  Proof.
    destruct (Nat.eq_dec K 0) as [HK|HK]; [rewrite HK; apply Rle_refl|].
    eapply Rle_trans; [apply total_change_sampled|].
    - intros k Hk. destruct (classic (holds k /\ holds (S k))) as [[]|Hcut];
        [now rewrite low_point_next|].
      destruct (low_point_spec f k) as (_ & Hleft & _), (low_point_spec f (S k))
        as (_ & Hright & _);
        try lia.
      apply Nat.nlt_ge. intros ?. apply Hcut.
      destruct (Nat.lt_ge_cases k (low_point f k)); [apply Hleft|apply Hright]; lia.
    - destruct (low_point_spec f (K - 1)) as [Hlast _]; [lia|].
      eapply Rle_trans; [|apply (total_change_grows g (low_point f (K - 1))); lia].
      pose proof (Rabs_pos (g (K - 1)%nat - g (low_point f (K - 1)))). lra.
  Qed.
End Runs.
