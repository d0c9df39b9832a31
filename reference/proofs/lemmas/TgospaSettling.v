(** Where a pair is assigned in every optimal solution. *)

From Coq Require Import Lra Lia.
From Gospa Require Import Definitions Lists Power Sums Soft Binary.
From Gospa Require Import TgospaForms TgospaSplit TgospaPairs Raising.

Lemma least_positive {A} (f : A -> R) l :
  exists e, 0 < e /\ forall a, In a l -> 0 < f a -> e <= f a.
Proof.
  induction l as [|a l (e & He & IH)]; [exists 1; split; [lra|easy]|].
  destruct (Rlt_dec 0 (f a)); [exists (Rmin (f a) e)|exists e].
  - split; [now apply Rmin_pos|]. intros b [<-|Hb] ?; eauto using Rmin_l, Rmin_r, Rle_trans.
  - split; [easy|]. intros b [<-|Hb] ?; (easy || auto).
Qed.

(** A share can move by e without passing 0 or 1. In the integer form e is 1. *)
Lemma small_step form K n m (W : nat -> matrix) :
  (forall t, (t < K)%nat -> packing form n m (W t)) ->
  exists e, 0 < e /\ (form = Integer -> whole e) /\
    forall t i j, (t < K)%nat -> (i < n)%nat -> (j < m)%nat ->
      (W t i j = 0 \/ e <= W t i j) /\ (W t i j <> 1 -> W t i j + e <= 1).
Proof.
  intros HW.
  assert (Hrange : forall t i j, (t < K)%nat -> (i < n)%nat -> (j < m)%nat -> 0 <= W t i j <= 1).
  { intros t i j [Hentries Hrows _]%HW Hi Hj. split; [now apply Hentries|].
    eapply Rle_trans; [|apply (Hrows i Hi)]. apply (range_term (W t i)); [|easy].
    intros. now apply Hentries. }
  destruct form.
  - exists 1. split; [lra|]. split; [now exists 1%Z|]. intros t i j Ht Hi Hj.
    destruct (whole_binary (W t i j)); [now apply (HW t Ht)|auto|lra..].
  - set (cells := list_prod (list_prod (seq 0 K) (seq 0 n)) (seq 0 m)).
    destruct (least_positive (fun '(t, i, j) => W t i j * (1 - W t i j)) cells)
      as (e & He & Hleast).
    exists (Rmin e 1). split; [apply Rmin_pos; lra|]. split; [easy|]. intros t i j Ht Hi Hj.
    lapply (Hleast (t, i, j)); [|now repeat apply in_prod; apply in_range].
    generalize (Rmin_l e 1) (Rmin_r e 1).
    destruct (Hrange t i j Ht Hi Hj) as [[|] [|]]; intros ? ? Hle;
      try lra. lapply Hle; [split; nra|nra].
Qed.

Definition stretch (a b t : nat) : bool := (a <=? t) && (t <=? b).

Lemma stretch_spec a b t : Bool.reflect (a <= t <= b)%nat (stretch a b t).
Proof. apply Bool.iff_reflect. unfold stretch. now rewrite Bool.andb_true_iff, !Nat.leb_le. Qed.

Lemma sum_prefix f L K : (L <= K)%nat -> \sum_(t < L) f t = \sum_(t < K) f t * bit (t <? L).
Proof.
  induction 1 as [|K H IH]; [apply range_ext; intros t ->%Nat.ltb_lt; simpl; lra|].
  rewrite sum_last, <- IH, (proj2 (Nat.ltb_ge K L) H). simpl. lra.
Qed.

Lemma sum_stretch f a b K : (a <= b < K)%nat ->
  \sum_(t < K) f t * bit (stretch a b t) = \sum_(t <= b) f t - \sum_(t < a) f t.
Proof.
  intros Hab. rewrite (sum_prefix f (S b) K), (sum_prefix f a K), <- sum_minus by lia.
  apply sum_ext. intros t _.
  destruct (stretch_spec a b t), (Nat.ltb_spec t (S b)), (Nat.ltb_spec t a); try lia; simpl; lra.
Qed.

(** It is best either to let the stretch end at this border, or to carry it on past a share
    below 1. *)
Lemma carried_cases half value v : 0 <= half -> v <= carried half value -> forall share,
  v <= - (half * if Req_EM_T share 1 then -1 else 3) \/ (share <> 1 /\ v <= value).
Proof.
  unfold carried, Rmax, Rmin. intros Hhalf H share.
  destruct Req_EM_T; repeat destruct Rle_dec; (left; lra) || (right; split; [easy|lra]).
Qed.

Section Settling.
  Context {T : Type} (d : T -> T -> R) (c p gamma rho : R) (time : timeline).
  Hypothesis weights_pos : positive_weights time.
  Variables (X Y : list (trajectory T)) (form : form).
  Notation K := (steps time).
  Notation n := (length X).
  Notation m := (length Y).
  Notation cost := (pair_cost d c p rho).
  Notation gain := (close_gain d c time X Y p).
  Notation half := (half_switch p gamma time).

  Lemma half_nonneg t : (t < K - 1)%nat -> 0 <= half t.
  Proof. intros Ht%weights_pos. pose proof (power_nonneg gamma p). unfold half_switch. nra. Qed.

  Lemma gain_dummies t i j : gain t i m = 0 /\ gain t n j = 0.
  Proof.
    unfold close_gain, separation. rewrite !state_dummy.
    split; [destruct (state X i t)|]; destruct Rlt_dec; lra.
  Qed.

  Lemma by_gains : exists constant, forall V, by_pairs cost p gamma time X Y V
    = constant + \sum_(t < K - 1) half t * change n m (V t) (V (S t))
      - \sum_(t < K) \sum_(i < n) \sum_(j < m) gain t i j * V t i j.
  Proof.
    eexists. intros V. rewrite <- reduced_by_pairs by easy. unfold reduced_cost, variation.
    rewrite sum_minus, <- sum_scale.
    replace (\sum_(t < K - 1) half t * _) with
      (\sum_(t < K - 1) gamma ** p / 2 * (switch_weight time t * change n m (V t) (V (S t))))
      by (apply sum_ext; intros; unfold half_switch; lra).
    assert (Horder : forall u v w, u - v + w = u + w - v) by (intros; lra). rewrite Horder.
    f_equal. do 3 (apply sum_ext; intros). now rewrite saving_close.
  Qed.

  Section OnePair.
    Variables (W : nat -> matrix) (i j : nat) (margin : nat -> R).
    Hypotheses (i_range : (i < n)%nat) (j_range : (j < m)%nat).
    Hypothesis margin_spec : is_margin d c time X Y p i j margin.
    Notation toll := (toll i j W).
    Notation upto b := (\sum_(t < b) margin t).

    Let entering (a : nat) : R := match a with O => 0 | S t => half t * toll t end.
    Let leaving (b : nat) : R := if b <? K - 1 then half b * toll (S b) else 0.
    Let short (a b : nat) : Prop := forall t, (a <= t <= b)%nat -> W t i j <> 1.

    Lemma stretch_tolls a b : (a <= b < K)%nat ->
      \sum_(t < K - 1) half t * match stretch a b t, stretch a b (S t) with
                                | false, true => toll t | true, false => toll (S t) | _, _ => 0 end
      = entering a + leaving b.
    Proof.
      intros Hab.
      rewrite (sum_ext _ (fun t => half t * toll t * bit (S t =? a)
                                   + half t * toll (S t) * bit (t =? b))).
      2: { intros t _. destruct (stretch_spec a b t), (stretch_spec a b (S t)),
             (Nat.eqb_spec (S t) a), (Nat.eqb_spec t b); try lia; simpl; lra. }
      rewrite sum_plus. f_equal.
      - destruct a as [|a]; [apply sum_null; simpl; intros; lra|].
        apply (range_pick (fun t => half t * toll t)). lia.
      - unfold leaving. destruct (Nat.ltb_spec b (K - 1));
          [now apply (range_pick (fun t => half t * toll (S t)))|].
        apply range_null. intros t Ht. rewrite (proj2 (Nat.eqb_neq t b)) by lia. simpl. lra.
    Qed.

    (** At an optimum, raising the pair over a stretch where its share is below 1 cannot pay. *)
    Lemma no_stretch_pays a b : packings time form n m W ->
      (forall V, packings time form n m V ->
                 by_pairs cost p gamma time X Y W <= by_pairs cost p gamma time X Y V) ->
      (a <= b < K)%nat -> short a b -> upto (S b) - upto a <= entering a + leaving b.
    Proof.
      intros HW Hoptimal Hab Hshort.
      destruct (small_step _ _ _ _ _ HW) as (e & He & Hwhole & Hstep).
      assert (Hsmall : forall t i' j', (t < K)%nat -> (i' < n)%nat -> (j' < m)%nat ->
                                       W t i' j' = 0 \/ e <= W t i' j') by now apply Hstep.
      assert (Hroom : forall t, stretch a b t = true -> W t i j + e <= 1).
      { intros t. destruct (stretch_spec a b t); [intros _|easy]. apply Hstep; auto. lia. }
      set (V := raised n m i j W e (stretch a b)).
      lapply (Hoptimal V); [|intros t Ht; apply (raised_packs form K); auto].
      destruct by_gains as [constant Hcost]. rewrite !Hcost. intros Hle.
      rewrite <- stretch_tolls, <- (sum_stretch margin a b K) by easy.
      apply (Rmult_le_reg_l e _ _ He). rewrite <- !sum_scale.
      apply Rle_trans with (\sum_(t < K) \sum_(i < n) \sum_(j < m) gain t i j * V t i j
                            - \sum_(t < K) \sum_(i < n) \sum_(j < m) gain t i j * W t i j).
      { rewrite <- sum_minus. apply range_le. intros t Ht. destruct (gain_dummies t i j) as [G G'].
        generalize (raised_gain K n m i j W e (stretch a b) i_range j_range He Hsmall
                                t (gain t) (margin t) Ht G G' (fun x y => margin_spec t x y Ht)).
        fold V. lra. }
      apply Rle_trans with (\sum_(t < K - 1) half t * change n m (V t) (V (S t))
                            - \sum_(t < K - 1) half t * change n m (W t) (W (S t))); [lra|].
      rewrite <- sum_minus. apply range_le. intros t Ht. pose proof (half_nonneg t Ht).
      generalize (raised_change form K n m i j W e (stretch a b) i_range j_range He HW Hsmall
                                t ltac:(lia) Hroom).
      fold V. nra.
    Qed.

    Lemma best_start before : before O <= 0 ->
      (forall t, (t < K - 1)%nat -> before (S t) <= carried (half t) (before t + margin t)) ->
      forall k, (k < K)%nat -> W k i j <> 1 ->
      exists a, (a <= k)%nat /\ short a k /\ before k <= upto k - upto a - entering a.
    Proof.
      intros Hfirst Hnext. induction k as [|k IH]; intros Hk Hshare.
      { exists O. repeat split; [easy| |simpl; lra]. intros t Ht. now replace t with O by lia. }
      assert (Hstep : (k < K - 1)%nat) by lia.
      destruct (carried_cases _ _ _ (half_nonneg k Hstep) (Hnext k Hstep) (W k i j))
        as [Hstart|[Hshort Hcarried]].
      - exists (S k). repeat split; [easy| |unfold entering, Raising.toll; lra].
        intros t Ht. now replace t with (S k) by lia.
      - destruct IH as (a & Ha & Hrun & Hgain); [lia|easy|]. exists a. rewrite sum_last.
        repeat split; [lia| |lra]. intros t Ht. destruct (Nat.eq_dec t (S k)) as [->|]; [easy|].
        apply Hrun. lia.
    Qed.

    Lemma best_stop after : after (K - 1)%nat <= 0 ->
      (forall t, (t < K - 1)%nat -> after t <= carried (half t) (after (S t) + margin (S t))) ->
      forall left k, (k + left = K - 1)%nat -> W k i j <> 1 ->
      exists b, (k <= b <= K - 1)%nat /\ short k b /\
                after k <= upto (S b) - upto (S k) - leaving b.
    Proof.
      intros Hlast Hnext. assert (Hsingle : forall k, W k i j <> 1 -> short k k)
        by (intros k ? t Ht; now replace t with k by lia).
      induction left as [|left IH]; intros k Hk Hshare.
      { exists k. repeat split; auto; [lia|]. replace k with (K - 1)%nat by lia.
        unfold leaving. rewrite Nat.ltb_irrefl. lra. }
      assert (Hstep : (k < K - 1)%nat) by lia.
      destruct (carried_cases _ _ _ (half_nonneg k Hstep) (Hnext k Hstep) (W (S k) i j))
        as [Hstop|[Hshort Hcarried]].
      - exists k. repeat split; auto; [lia|].
        unfold leaving, Raising.toll. rewrite (proj2 (Nat.ltb_lt _ _) Hstep). lra.
      - destruct (IH (S k)) as (b & Hb & Hrun & Hgain); [lia|easy|]. exists b.
        rewrite (sum_last _ (S k)) in Hgain. repeat split; try lia; [|lra].
        intros t Ht. destruct (Nat.eq_dec t k) as [->|]; [easy|]. apply Hrun. lia.
    Qed.

    Lemma settled D before after k : solves cost p gamma time form D ->
      is_feasible time X Y W -> (form = Integer -> is_binary time X Y W) ->
      lp_cost cost p gamma time X Y W = D X Y ** p ->
      before O <= 0 -> after (K - 1)%nat <= 0 ->
      (forall t, (t < K - 1)%nat -> before (S t) <= carried (half t) (before t + margin t)) ->
      (forall t, (t < K - 1)%nat -> after t <= carried (half t) (after (S t) + margin (S t))) ->
      (k < K)%nat -> 0 < before k + margin k + after k -> W k i j = 1.
    Proof.
      intros HD HW Hbinary Hcost Hfirst Hlast Hbefore Hafter Hk Hpays.
      destruct (Req_dec (W k i j) 1) as [|Hshare]; [easy|exfalso].
      destruct (to_packings cost p gamma time eq_refl form X Y W) as [Hpacks Hpairs];
        [now apply admissible_iff|].
      destruct (optimum_by_pairs cost p gamma time eq_refl _ _ _ _ (proj2 (HD X Y))) as [_ Hle].
      rewrite <- Hcost, <- Hpairs in Hle.
      destruct (best_start before Hfirst Hbefore k Hk Hshare) as (a & Ha & Hleft & Hstart).
      destruct (best_stop after Hlast Hafter (K - 1 - k) k)
        as (b & Hb & Hright & Hstop); [lia|easy|].
      rewrite (sum_last _ k) in Hstop. lapply (no_stretch_pays a b Hpacks Hle ltac:(lia)); [lra|].
      intros t Ht. destruct (Nat.le_ge_cases t k); [apply Hleft|apply Hright]; lia.
    Qed.
  End OnePair.
End Settling.
