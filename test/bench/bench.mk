# The benchmarks. They need the peers that docs/performance.md lists.

B := $(BUILD)/bench
EIGEN ?= /usr/include/eigen3
BENCH_FLAGS ?= -O3 -march=native
PEER_COMPILE = $(CXX) -std=c++17 -DNDEBUG -Iinclude -isystem $(EIGEN)

SEEDS ?= 20
FIRST_SEED ?= 1000

.PHONY: bench bench-targets bench-outliers bench-nonlinear

bench: $(B)/desktop
	@sh test/bench/best_blas.sh $(B)/desktop $(ROWS)

$(B)/liborthofit.a: always
	@$(MAKE) --no-print-directory -s BUILD=$(B) CFLAGS='$(BENCH_FLAGS)' all

$(B)/%.o: test/bench/%.cpp test/bench/contenders.hpp
	@mkdir -p $(@D)
	$(PEER_COMPILE) $(BENCH_FLAGS) -c -o $@ $<

$(B)/desktop.o: $(HEADERS)

$(B)/desktop: $(B)/desktop.o $(B)/eigen.o $(B)/slicot.o $(B)/liborthofit.a
	$(CXX) -o $@ $^ -lslicot -lopenblas

$(B)/outliers.so: test/bench/outliers.c $(PARTS)
	@mkdir -p $(@D)
	$(CC) -Os -shared -fPIC -Iinclude -o $@ $< src/orthofit_f32.c -lgsl -lm

bench-outliers: $(B)/outliers.so
	@OPENBLAS_NUM_THREADS=1 $(PYTHON) -B test/bench/outliers.py $(abspath $<) $(SEEDS) $(FIRST_SEED)

$(B)/nonlinear: test/bench/nonlinear.c test/problems/nonlinear_fits.h $(B)/liborthofit.a
	$(CC) $(BENCH_FLAGS) -Iinclude -o $@ $< $(B)/liborthofit.a -lcminpack -lm

bench-nonlinear: $(B)/nonlinear
	@$<

bench-targets:
	@BUILD=$(BUILD) EIGEN=$(EIGEN) sh test/bench/emulated/run.sh $(TABLES)
