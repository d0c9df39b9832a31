(** Making room in a trajectory's shares without adding to its switches.

    [f t j] is its share with rival j at step t. At each step, [e] is taken from one rival that has
    a share, and from the same one for as long as it has any. *)

From Coq Require Import Lra Lia.
From Gospa Require Import Definitions Lists Sums.

Section Rivals.
  Variables (K m : nat) (f : nat -> nat -> R) (e : R).
  Hypothesis e_pos : 0 < e.
  Hypothesis e_small : forall t j, (t < K)%nat -> (j < m)%nat -> f t j = 0 \/ e <= f t j.

  Definition any_rival (t : nat) : option nat :=
    find (fun j => if Req_EM_T (f t j) 0 then false else true) (seq 0 m).

  Fixpoint rival (t : nat) : option nat :=
    match match t with O => None | S u => rival u end with
    | Some j => if Req_EM_T (f t j) 0 then any_rival t else Some j
    | None => any_rival t
    end.

  Definition no_rival (t : nat) : Prop := forall j, (j < m)%nat -> f t j = 0.

  Lemma rival_spec t :
    match rival t with Some j => (j < m)%nat /\ f t j <> 0 | None => no_rival t end.
  Proof.
    assert (Hany : forall t,
      match any_rival t with Some j => (j < m)%nat /\ f t j <> 0 | None => no_rival t end).
    { intros u. unfold any_rival. destruct find eqn:H.
      - apply find_some in H as [?%in_range ?]. now destruct Req_EM_T.
      - intros j Hj%in_range%(find_none _ _ H). now destruct Req_EM_T. }
    induction t as [|t IH]; simpl; [apply Hany|].
    destruct (rival t); [destruct Req_EM_T|]; (apply Hany || easy).
  Qed.

  Definition room (t j : nat) : R := match rival t with Some x => e * bit (j =? x) | None => 0 end.

  Lemma room_cases t j : (t < K)%nat -> (j < m)%nat ->
    0 <= room t j <= f t j /\ (room t j = 0 \/ room t j = e).
  Proof.
    intros Ht Hj. generalize (rival_spec t) (e_small t j Ht Hj). unfold room.
    destruct (rival t) as [x|]; [destruct (Nat.eqb_spec j x) as [<-|]|]; simpl; intuition lra.
  Qed.

  Lemma room_cost t cost : \sum_(j < m) cost j * room t j
                           = match rival t with Some x => cost x * e | None => 0 end.
  Proof.
    generalize (rival_spec t). unfold room. destruct (rival t) as [x|].
    - intros [Hx _]. rewrite <- (range_pick (fun j => cost j * e) m x Hx). apply sum_ext. intros.
      lra.
    - intros _. apply sum_null. intros. lra.
  Qed.

  Lemma room_total t :
    \sum_(j < m) room t j = e \/ (\sum_(j < m) room t j = 0 /\ no_rival t).
  Proof.
    rewrite (sum_ext _ (fun j => 1 * room t j)), room_cost by (intros; lra).
    generalize (rival_spec t). destruct (rival t); [left; lra|now right].
  Qed.

  (** How much more the shares change from step t to the next, when r and r' are taken away. *)
  Definition added (t : nat) (r r' : nat -> R) : R :=
    \sum_(j < m) (Rabs (f (S t) j - r' j - (f t j - r j)) - Rabs (f (S t) j - f t j)).

  Lemma added_nonpos t r r' :
    (forall j, (j < m)%nat -> r j = r' j \/ (f t j = 0 /\ r j = 0 /\ 0 <= r' j <= f (S t) j)
                              \/ (f (S t) j = 0 /\ r' j = 0 /\ 0 <= r j <= f t j)) ->
    added t r r' <= 0.
  Proof.
    intros H. rewrite <- (range_null (fun _ => 0) m) by easy. apply range_le.
    intros j Hj%H. split_Rabs; lra.
  Qed.

  (** The rival changes only where the old one's share ends, which pays for the new one. *)
  Lemma added_within t : (S t < K)%nat -> added t (room t) (room (S t)) <= 0.
  Proof.
    intros Ht. pose proof (fun j => room_cases t j ltac:(lia)) as Hnow.
    pose proof (fun j => room_cases (S t) j Ht) as Hnext.
    generalize (rival_spec t) (rival_spec (S t)).
    destruct (rival t) as [x|] eqn:Hx; [destruct (rival (S t)) as [y|] eqn:Hy|].
    2, 3: intros Hbefore Hafter; apply added_nonpos; intros j Hj;
      generalize (Hnow j Hj) (Hnext j Hj); rewrite ?(Hbefore j Hj), ?(Hafter j Hj); lra.
    intros [Hxm _] [Hym _]. unfold room in *. rewrite Hx, Hy in *.
    destruct (Nat.eq_dec x y) as [<-|Hnew]; [apply added_nonpos; auto|].
    assert (Hended : f (S t) x = 0)
      by (simpl in Hy; rewrite Hx in Hy; destruct Req_EM_T; congruence).
    apply Rle_trans with (\sum_(j < m) (e * bit (j =? y) + - e * bit (j =? x)));
      [|rewrite sum_linear, !range_bit by easy; lra].
    apply range_le. intros j Hj%Hnow.
    destruct (Nat.eqb_spec j x), (Nat.eqb_spec j y); subst; try easy; cbn [bit] in *; split_Rabs;
      lra.
  Qed.

  Lemma added_le t r r' : added t r r' <= \sum_(j < m) Rabs (r' j - r j).
  Proof. apply range_le. intros. split_Rabs; lra. Qed.

  Lemma room_size t : (t < K)%nat -> \sum_(j < m) Rabs (room t j) <= e.
  Proof.
    intros Ht. rewrite (range_ext _ (fun j => room t j)); [destruct (room_total t); lra|].
    intros. now apply Rabs_pos_eq, room_cases.
  Qed.

  (** Room is made only at the steps where [on] is true. *)
  Definition room_if (on : bool) (t j : nat) : R := if on then room t j else 0.

  Lemma added_at_border t on on' : (S t < K)%nat ->
    let more := added t (room_if on t) (room_if on' (S t)) in
    more <= e /\
    (on = on' \/ (on = false /\ no_rival t) \/ (on' = false /\ no_rival (S t)) -> more <= 0).
  Proof.
    intros Ht. pose proof (added_within t Ht) as Hwithin.
    assert (Hoff : added t (fun _ => 0) (fun _ => 0) <= 0) by (apply added_nonpos; auto).
    unfold room_if. destruct on, on'; cbv zeta.
    - split; [eapply Rle_trans; [apply Hwithin|lra]|easy].
    - split.
      + eapply Rle_trans; [apply added_le|]. eapply Rle_trans; [|apply (room_size t); lia].
        apply range_le. intros. split_Rabs; lra.
      + intros [|[[]|[_ H]]]; try easy. apply added_nonpos. intros j Hj.
        generalize (H j Hj) (room_cases t j ltac:(lia) Hj). lra.
    - split.
      + eapply Rle_trans; [apply added_le|]. eapply Rle_trans; [|apply (room_size _ Ht)].
        apply range_le. intros. split_Rabs; lra.
      + intros [|[[_ H]|[]]]; try easy. apply added_nonpos. intros j Hj.
        generalize (H j Hj) (room_cases (S t) j Ht Hj). lra.
    - split; intros; lra.
  Qed.
End Rivals.
