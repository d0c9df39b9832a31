(** Sums, minima and lists without repetition. *)

From Coq Require Import Lra Lia.
From Gospa Require Import Definitions.

Section Sums.
  Context {A : Type}.
  Implicit Types (f g : A -> R) (l : list A).

  Lemma sum_app f l l' : sum f (l ++ l') = sum f l + sum f l'.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_permutation f l l' : Permutation l l' -> sum f l = sum f l'.
  Proof. induction 1; simpl; lra. Qed.

  Lemma sum_map {B} f (h : B -> A) (l : list B) : sum f (map h l) = sum (fun b => f (h b)) l.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_le f g l : (forall a, In a l -> f a <= g a) -> sum f l <= sum g l.
  Proof. induction l; simpl; intros H; [lra|]. apply Rplus_le_compat; auto. Qed.

  Lemma sum_ext f g l : (forall a, In a l -> f a = g a) -> sum f l = sum g l.
  Proof. induction l; simpl; intros H; [lra|]. f_equal; auto. Qed.

  Lemma sum_const k l : sum (fun _ => k) l = k * INR (length l).
  Proof. induction l; cbn [sum length]; [simpl|rewrite S_INR]; lra. Qed.

  Lemma sum_linear s t f g l : sum (fun a => s * f a + t * g a) l = s * sum f l + t * sum g l.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_minus f g l : sum (fun a => f a - g a) l = sum f l - sum g l.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_nonneg f l : (forall a, In a l -> 0 <= f a) -> 0 <= sum f l.
  Proof. intros H. apply sum_le in H. rewrite sum_const in H. lra. Qed.

  Lemma sum_zero f l : (forall a, In a l -> 0 <= f a) ->
    sum f l = 0 <-> forall a, In a l -> f a = 0.
  Proof.
    intros Hf. split; intros H.
    - intros a Ha. pose proof (Hf a Ha). destruct (in_split _ _ Ha) as (l1 & l2 & ->).
      rewrite sum_app in H. simpl in H.
      assert (0 <= sum f l1 /\ 0 <= sum f l2); [|lra].
      split; apply sum_nonneg; auto with datatypes.
    - rewrite (sum_ext _ _ _ H), sum_const. lra.
  Qed.

  Lemma minimum_spec f l : l <> [] -> is_minimum (fun a => In a l) f (minimum f l).
  Proof.
    destruct l as [|a l]; [easy|intros _]. simpl.
    induction l as [|b l [(e & He & Heq) Hle]]; simpl.
    - split; [eauto|]. intros ? [<-|[]]. lra.
    - split.
      + apply Rmin_case; [exists b|exists e]; tauto.
      + intros x [Hx|[<-|Hx]]; try apply Rmin_l; (eapply Rle_trans; [apply Rmin_r|auto]).
  Qed.

  Lemma is_minimum_unique P f u v : is_minimum P f u -> is_minimum P f v -> u = v.
  Proof. intros [(a & Ha & <-) Hu] [(b & Hb & <-) Hv]. apply Rle_antisym; auto. Qed.

  Lemma NoDup_app l l' :
    NoDup (l ++ l') <-> NoDup l /\ NoDup l' /\ forall a, In a l -> ~ In a l'.
  Proof.
    induction l as [|a l IH]; simpl.
    - intuition constructor.
    - rewrite !NoDup_cons_iff, IH, in_app_iff. split; [|firstorder].
      intros (? & ? & ? & ?). repeat split; auto. intros ? [<-|]; auto.
  Qed.

  Lemma NoDup_map_iff {B} (h : A -> B) l :
    NoDup (map h l) <-> NoDup l /\ forall a b, In a l -> In b l -> h a = h b -> a = b.
  Proof.
    induction l as [|x l IH]; simpl.
    - intuition constructor.
    - rewrite !NoDup_cons_iff, IH, in_map_iff. split.
      + intros (Hx & Hl & Hh). repeat split; eauto.
        intros a b [<-|Ha] [<-|Hb] Heq; auto; exfalso; eauto.
      + intros ((Hx & Hl) & Hh). repeat split; auto.
        intros (y & Heq & Hy). apply Hx. rewrite <- (Hh y x); auto.
  Qed.

  Lemma complement l l' : NoDup l -> incl l l' -> exists rest, Permutation (l ++ rest) l'.
  Proof.
    intros Hl. revert l'. induction Hl as [|a l Ha _ IH]; intros l' Hincl.
    - now exists l'.
    - destruct (Add_inv a l') as [l'' Hadd]; [auto with datatypes|].
      destruct (IH l'') as [rest Hrest]; [eapply incl_Add_inv; eauto|].
      exists rest. simpl. rewrite Hrest. now apply Permutation_Add.
  Qed.

  Lemma sum_sublist f l l' :
    NoDup l -> incl l l' -> (forall a, In a l' -> 0 <= f a) -> sum f l <= sum f l'.
  Proof.
    intros Hl Hincl Hf. destruct (complement _ _ Hl Hincl) as [rest Hrest].
    rewrite <- (sum_permutation _ _ _ Hrest), sum_app.
    assert (0 <= sum f rest); [|lra].
    apply sum_nonneg. intros a Ha. apply Hf. rewrite <- Hrest. auto with datatypes.
  Qed.

  Lemma map_nth_error_seq l : map (nth_error l) (seq 0 (length l)) = map Some l.
  Proof. induction l; simpl; [easy|]. rewrite <- seq_shift, map_map. now f_equal. Qed.
End Sums.

Lemma NoDup_joined {A B C} (join : A -> B -> C) tails heads :
  (forall a a' b b', join a b = join a' b' -> a = a' /\ b = b') ->
  (forall a, NoDup (tails a)) -> NoDup heads ->
  NoDup (flat_map (fun a => map (join a) (tails a)) heads).
Proof.
  intros Hjoin Htails. induction 1 as [|a heads Ha _ IH]; simpl; [constructor|].
  apply NoDup_app. repeat split; [|easy|].
  - apply NoDup_map_iff. split; [easy|]. now intros ? ? _ _ ?%Hjoin.
  - now intros ? (b & <- & _)%in_map_iff (? & ? & (? & [-> _]%Hjoin & _)%in_map_iff)%in_flat_map.
Qed.

(** Distinct indices below n. *)
Definition indices (n : nat) (l : list nat) : Prop := NoDup l /\ incl l (seq 0 n).

Lemma in_range i n : In i (seq 0 n) <-> (i < n)%nat.
Proof. rewrite in_seq. lia. Qed.

Lemma indices_length n l : indices n l -> (length l <= n)%nat.
Proof. intros [Hl Hincl]. rewrite <- (seq_length n 0). now apply NoDup_incl_length. Qed.

Lemma indices_permutation n l l' : Permutation l l' -> indices n l -> indices n l'.
Proof. intros H [Hl Hincl]. split; [now rewrite <- H|]. intros a. rewrite <- H. auto. Qed.

Lemma indices_prefix n l l' : indices n (l ++ l') -> indices n l.
Proof. intros [Hl%NoDup_app Hincl%incl_app_inv]. now split. Qed.

Lemma indices_seq n : indices n (seq 0 n).
Proof. split; [apply seq_NoDup|apply incl_refl]. Qed.

Lemma is_permutation_iff n l : is_permutation n l <-> length l = n /\ indices n l.
Proof.
  split.
  - intros H. split; [now rewrite (Permutation_length H), seq_length|].
    apply (indices_permutation _ _ _ (Permutation_sym H)), indices_seq.
  - intros (Hn & Hl & Hincl). apply NoDup_Permutation_bis; auto. rewrite seq_length. lia.
Qed.

Lemma indices_fresh n l : indices n l -> (length l < n)%nat -> exists i, indices n (i :: l).
Proof.
  intros [Hl Hincl] Hn. destruct (complement _ _ Hl Hincl) as [rest H].
  apply is_permutation_iff in H as [Hlength H]. destruct rest as [|i rest].
  - rewrite app_nil_r in Hlength. lia.
  - exists i. apply (indices_prefix _ _ rest). revert H.
    apply indices_permutation. symmetry. apply Permutation_middle.
Qed.
