# Run ./build, which checks that the tools are there and then calls this. Everything is made in out/.
COQ = coqc -q -w -notation-overridden,-ambiguous-paths,-redundant-canonical-projection,-extraction-opaque-accessed,-extraction-reserved-identifier -Q . Ncrank
PROOFS = $(notdir $(wildcard ../proofs/*.v))
DRIVER = $(notdir $(wildcard ../driver/*.ml ../driver/*.mli))
READER = $(wildcard ../reader/*.ml)
COQ_FILES = Meaning.v $(PROOFS)
# Extracted code is not written to OCaml's taste. Ours must compile without a warning.
OCAML = ocamlfind ocamlopt -package zarith,sha,unix -inline 200

all: ../ncrank-verified $(COQ_FILES:.v=.vo)

Meaning.v: ../Meaning.v ; cp $< $@
$(PROOFS): %: ../proofs/% ; cp $< $@
$(DRIVER): %: ../driver/% ; cp $< $@

%.vo: %.v
	$(COQ) $<

proofs.deps: $(COQ_FILES)
	coqdep -Q . Ncrank $^ > $@
-include proofs.deps

# The reader has a folder of its own, so that none of its names can stand for one in the trusted code.
../ncrank-verified: Extract.vo $(DRIVER) $(READER) ../driver/stack.c
	$(OCAML) -c numbers.mli numbers.ml
	$(OCAML) -w -a -c proved.mli proved.ml
	$(OCAML) -warn-error +a -c claim.ml guard.ml verdict.mli verdict.ml
	rm -rf reader && cp -r ../reader reader
	$(OCAML) -warn-error +a -linkpkg -cclib -lpthread ../driver/stack.c numbers.cmx proved.cmx \
	    claim.cmx guard.cmx verdict.cmx -I reader $$(ocamldep -sort reader/*.ml) -o program
	mv program $@
