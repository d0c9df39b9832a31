# make          build the proofs and the executable model, and audit the proofs
# make deep     also have coqchk recheck the parts of Coq's standard library that are used

MAKEFLAGS += --jobs=2 --no-builtin-rules
.DELETE_ON_ERROR:
.PHONY: all audit deep nothing-left-out clean

SOURCES := $(filter %.v,$(shell cat _CoqProject))
MODULES := $(addprefix Gospa.,$(subst /,.,$(SOURCES:.v=)))
LEFT_OUT := $(filter-out $(SOURCES),$(patsubst ./%,%,$(shell find . -name '*.v')))

all: audit tie/model

audit: $(SOURCES:.v=.vo)
	@bash audit.sh $(MODULES)

deep: all
	coqchk -silent -R . Gospa $(MODULES)

%.vo: %.v | nothing-left-out
	coqc -q -noglob -R . Gospa $<

nothing-left-out:
	$(if $(LEFT_OUT),$(error left out of _CoqProject: $(LEFT_OUT)))

tie/model: tie/Extract.vo tie/driver.ml
	cd tie && ocamlfind ocamlopt model.mli model.ml driver.ml -o model

.depend: _CoqProject $(SOURCES)
	coqdep -f _CoqProject > $@

clean:
	find . \( -name '*.vo' -o -name '*.vo[ks]' -o -name '.*.aux' -o -name '.*.cache' \) -delete
	rm -f .depend tie/model tie/model.* tie/driver.cm[ix] tie/driver.o

ifneq ($(MAKECMDGOALS),clean)
include .depend
endif
