# Run ./build, which checks that the tools are there and then calls this. Everything is made in out/.
COQ = coqc -q -w -notation-overridden,-ambiguous-paths,-redundant-canonical-projection,-extraction-opaque-accessed,-extraction-reserved-identifier -Q . Ncrank
PROOFS = $(notdir $(wildcard ../proofs/*.v))
DRIVER = $(notdir $(wildcard ../driver/*.ml ../driver/*.mli))
READER = $(notdir $(wildcard ../reader/*.ml))
COQ_FILES = Meaning.v $(PROOFS)
ML_FILES = $(DRIVER) $(READER)
# Extracted code is not written to OCaml's taste. Ours must compile without a warning.
OCAML = ocamlfind ocamlopt -package zarith,sha,unix -inline 200

all: ../ncrank-verified $(COQ_FILES:.v=.vo)

Meaning.v: ../Meaning.v ; cp $< $@
$(PROOFS): %: ../proofs/% ; cp $< $@
$(DRIVER): %: ../driver/% ; cp $< $@
$(READER): %: ../reader/% ; cp $< $@

%.vo: %.v
	$(COQ) $<

proofs.deps: $(COQ_FILES)
	coqdep -Q . Ncrank $^ > $@
-include proofs.deps

../ncrank-verified: Extract.vo $(ML_FILES) ../driver/stack.c
	$(OCAML) -c numbers.mli numbers.ml
	$(OCAML) -w -a -c proved.mli proved.ml
	$(OCAML) -warn-error +a -linkpkg -cclib -lpthread ../driver/stack.c numbers.cmx proved.cmx \
	    $$(ocamldep -sort $(filter-out numbers.%,$(ML_FILES))) -o program
	mv program $@
