(** Assignment sets are the soft assignments whose entries are whole numbers. *)

From Coq Require Import Lra Lia.
From Gospa Require Import Definitions Lists Sums Soft.

Definition whole (r : R) : Prop := exists z, r = IZR z.

Lemma whole_zero : whole 0.
Proof. now exists 0%Z. Qed.

Lemma whole_plus x y : whole x -> whole y -> whole (x + y) /\ whole (x - y).
Proof. intros [u ->] [v ->]. rewrite <- plus_IZR, <- minus_IZR. split; eexists; reflexivity. Qed.

Lemma whole_bit b : whole (bit b).
Proof. destruct b; [now exists 1%Z|now exists 0%Z]. Qed.

Lemma whole_products {A} (f g : A -> R) l :
  (forall a, In a l -> whole (f a) /\ whole (g a)) -> whole (sum (fun a => f a * g a) l).
Proof.
  induction l as [|a l IH]; simpl; intros H; [now exists 0%Z|].
  destruct IH as [z ->]; [auto|]. destruct (H a) as [[x ->] [y ->]]; [auto|].
  exists (x * y + z)%Z. now rewrite plus_IZR, mult_IZR.
Qed.

Lemma whole_binary r : whole r -> 0 <= r <= 1 -> r = 0 \/ r = 1.
Proof.
  intros [z ->] [H0%le_IZR H1%le_IZR]. assert (z = 0 \/ z = 1)%Z as [-> | ->] by lia; auto.
Qed.

Lemma taken_iff a j : taken a j = true <-> exists i, In (i, j) a.
Proof.
  unfold taken. rewrite existsb_exists. split.
  - intros ([i j'] & H & <-%Nat.eqb_eq). eauto.
  - intros [i H]. exists (i, j). now rewrite Nat.eqb_eq.
Qed.

Lemma partner_in a i j : partner a i = Some j -> In (i, j) a.
Proof.
  unfold partner. destruct find as [[i' j']|] eqn:H; [|easy].
  apply find_some in H as [H <-%Nat.eqb_eq]. now intros [= <-].
Qed.

Lemma partner_none a i j : partner a i = None -> ~ In (i, j) a.
Proof.
  unfold partner. destruct find eqn:H; [easy|]. now intros _ ?%(find_none _ _ H)%Nat.eqb_neq.
Qed.

(** The column that row i is paired with, and the matrix of an assignment set. *)
Definition column (m : nat) (a : list (nat * nat)) (i : nat) : nat :=
  match partner a i with Some j => j | None => m end.

Definition binary (n m : nat) (a : list (nat * nat)) : matrix := fun i j =>
  bit (if i <? n then j =? column m a i else negb (taken a j)).

Lemma binary_row n m a i j : (i < n)%nat -> binary n m a i j = bit (j =? column m a i).
Proof. unfold binary. now intros ->%Nat.ltb_lt. Qed.

Lemma binary_dummy n m a j : binary n m a n j = bit (negb (taken a j)).
Proof. unfold binary. now rewrite Nat.ltb_irrefl. Qed.

Section OneSet.
  Context {n m : nat} {a : list (nat * nat)} (a_valid : is_assignment_set n m a).

  Lemma partner_range i j : partner a i = Some j -> (j < m)%nat.
  Proof. intros H%partner_in. now apply a_valid in H. Qed.

  Lemma column_range i : (column m a i < S m)%nat.
  Proof. unfold column. destruct partner eqn:H; [apply partner_range in H|]; lia. Qed.

  Lemma column_iff i j : (j < m)%nat -> j = column m a i <-> In (i, j) a.
  Proof.
    intros Hj. unfold column. destruct partner eqn:H.
    - apply partner_in in H. split; [now intros ->|]. intros H'.
      destruct a_valid as (_ & _ & Hrow & _). eauto.
    - apply (partner_none _ _ j) in H. split; [lia|easy].
  Qed.

  Lemma binary_in i j : In (i, j) a -> binary n m a i j = 1.
  Proof.
    intros H. destruct (proj1 (proj2 a_valid) _ _ H). rewrite binary_row by easy.
    apply column_iff, Nat.eqb_eq in H; [|easy]. now rewrite H.
  Qed.

  Lemma binary_out i j : (i < n)%nat -> (j < m)%nat -> ~ In (i, j) a -> binary n m a i j = 0.
  Proof.
    intros Hi Hj H. rewrite <- column_iff, <- Nat.eqb_neq in H by easy. now rewrite binary_row, H.
  Qed.

  Lemma soft_binary : is_soft_assignment n m (binary n m a).
  Proof.
    split.
    - intros. apply bit_range.
    - intros i Hi. rewrite <- (range_bit _ _ (column_range i)).
      apply sum_ext. intros. now apply binary_row.
    - intros j Hj. rewrite sum_last, binary_dummy. destruct (taken a j) eqn:H; cbn [negb bit].
      + apply taken_iff in H as [i H]. destruct a_valid as (_ & Hrange & _ & Hcolumn).
        rewrite (range_single _ n i), binary_in; [lra|easy|now apply Hrange in H|].
        intros. apply binary_out; eauto.
      + rewrite range_null; [lra|]. intros i Hi. apply binary_out; auto.
        intros Hin. now rewrite (proj2 (taken_iff a j)) in H by eauto.
  Qed.

  Lemma inner_binary D : D n m = 0 -> inner n m D (binary n m a) =
    \sum_(i < n) D i (column m a i) + \sum_(j < m) (if taken a j then 0 else D n j).
  Proof.
    intros Hcorner. unfold inner. rewrite sum_last. f_equal.
    - apply range_ext. intros i Hi. rewrite <- (range_pick (D i) _ _ (column_range i)).
      apply sum_ext. intros. now rewrite binary_row.
    - rewrite sum_last, Hcorner, Rmult_0_l, Rplus_0_r. apply sum_ext. intros j _.
      rewrite binary_dummy. destruct taken; simpl; lra.
  Qed.

  Lemma sum_binary f : \sum_(i < n) \sum_(j < m) f i j * binary n m a i j
                       = sum (fun e => f (fst e) (snd e)) a.
  Proof.
    transitivity (\sum_(i < n) \sum_(j < m)
                  sum (fun e => f i j * bit (j =? snd e) * bit (i =? fst e)) a).
    - apply range_ext. intros i Hi. apply range_ext. intros j Hj.
      assert (Hout : forall l, ~ In (i, j) l ->
                sum (fun e => f i j * bit (j =? snd e) * bit (i =? fst e)) l = 0).
      { intros l Hl. apply sum_null. intros [i' j'] H. simpl.
        destruct (Nat.eqb_spec j j'), (Nat.eqb_spec i i'); subst; simpl; (easy || lra). }
      destruct (Classical_Prop.classic (In (i, j) a)) as [H|H].
      + rewrite binary_in by easy. destruct a_valid as [Hdistinct _].
        apply in_split in H as (l & l' & Ha). rewrite Ha in Hdistinct |- *.
        apply NoDup_remove_2 in Hdistinct.
        rewrite <- (sum_permutation _ _ _ (Permutation_middle _ _ _)).
        simpl. rewrite Hout, !Nat.eqb_refl by easy. simpl. lra.
      + rewrite binary_out, Hout by easy. lra.
    - erewrite sum_ext by (intros; apply sum_swap). rewrite sum_swap.
      apply sum_ext. intros [i j] [Hi Hj]%a_valid. cbn [fst snd].
      erewrite sum_ext by (intros; now rewrite sum_scale_r, range_pick).
      now rewrite (range_pick (fun i => f i j)).
  Qed.
End OneSet.

(** A change of partner moves two entries of the matrix; gaining or losing one moves one. *)
Lemma change_binary n m a b : is_assignment_set n m a -> is_assignment_set n m b ->
  change n m (binary n m a) (binary n m b)
  = 2 * (\sum_(i < n) switches (partner a i) (partner b i)).
Proof.
  intros Ha Hb. rewrite <- sum_scale. apply range_ext. intros i Hi.
  erewrite sum_ext by (intros; now rewrite !binary_row by easy).
  assert (Hdiffer : forall x y, x <> y -> \sum_(j < m) Rabs (bit (j =? y) - bit (j =? x))
                                = \sum_(j < m) bit (j =? y) + \sum_(j < m) bit (j =? x)).
  { intros x y H. rewrite <- sum_plus. apply sum_ext. intros j _.
    destruct (Nat.eqb_spec j x), (Nat.eqb_spec j y); try lia; simpl; split_Rabs; lra. }
  assert (Hsame : forall x, \sum_(j < m) Rabs (bit (j =? x) - bit (j =? x)) = 0).
  { intros. apply sum_null. intros. split_Rabs; lra. }
  assert (Hdummy : \sum_(j < m) bit (j =? m) = 0).
  { apply range_null. intros j Hj. now rewrite (proj2 (Nat.eqb_neq j m)) by lia. }
  unfold column.
  destruct (partner a i) as [x|] eqn:Hx, (partner b i) as [y|] eqn:Hy; cbn [switches];
    try apply (partner_range Ha) in Hx; try apply (partner_range Hb) in Hy;
    [destruct (Nat.eqb_spec x y) as [<-|]|..];
    rewrite ?Hsame, ?Hdiffer, ?Hdummy, ?range_bit by lia; lra.
Qed.

(** * From a matrix of whole numbers to an assignment set *)

Definition ones (n m : nat) (w : matrix) : list (nat * nat) :=
  flat_map (fun i => map (pair i) (filter (fun j => if Req_EM_T (w i j) 1 then true else false)
                                          (seq 0 m))) (seq 0 n).

Lemma in_ones n m w i j : In (i, j) (ones n m w) <-> (i < n)%nat /\ (j < m)%nat /\ w i j = 1.
Proof.
  unfold ones. rewrite in_flat_map. setoid_rewrite in_map_iff. setoid_rewrite filter_In.
  setoid_rewrite in_range. split.
  - intros (? & ? & ? & [= -> ->] & ? & ?). now destruct Req_EM_T.
  - intros (? & ? & ?). exists i. split; [easy|]. exists j. now destruct Req_EM_T.
Qed.

Lemma ones_distinct n m w : NoDup (ones n m w).
Proof.
  apply NoDup_joined; auto using NoDup_filter, seq_NoDup. now intros ? ? ? ? [=].
Qed.

Lemma single_one n m w i j j' : is_soft_assignment n m w ->
  (i < n)%nat -> (j < m)%nat -> (j' < m)%nat -> w i j = 1 -> w i j' = 1 -> j = j'.
Proof.
  intros Hw Hi Hj Hj' H H'. destruct (Nat.eq_dec j j') as [|Hne]; [easy|].
  assert (Hboth : sum (w i) [j; j'] <= \sum_(j < m) w i j).
  { apply sum_sublist.
    - repeat constructor; simpl; intuition.
    - intros ? [<-|[<-|[]]]; now apply in_range.
    - intros ? ?%in_range. apply Hw; lia. }
  pose proof (soft_row_le Hw i Hi). simpl in Hboth. lra.
Qed.

Lemma ones_valid n m w : is_soft_assignment n m w -> is_assignment_set n m (ones n m w).
Proof.
  intros Hw. split; [apply ones_distinct|]. setoid_rewrite in_ones. split; [tauto|]. split.
  - intros i j j' ? ?. now apply (single_one n m w i).
  - intros i i' j ? ?. now apply (single_one m n (flip w) j); auto using soft_flip.
Qed.

Lemma binary_ones n m w i j : is_soft_assignment n m w -> (i < n)%nat -> (j < m)%nat ->
  whole (w i j) -> binary n m (ones n m w) i j = w i j.
Proof.
  intros Hw Hi Hj Hwhole. pose proof (ones_valid _ _ _ Hw) as Hvalid.
  destruct (whole_binary _ Hwhole) as [H|H]; rewrite ?H.
  - split; [apply Hw; lia|now apply (soft_le_1 Hw)].
  - apply (binary_out Hvalid); auto. rewrite in_ones. lra.
  - now apply (binary_in Hvalid), in_ones.
Qed.
