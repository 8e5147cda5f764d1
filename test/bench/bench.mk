# The benchmarks. They need the peers that docs/performance.md lists.

B := $(BUILD)/bench
EIGEN ?= /usr/include/eigen3
BENCH_FLAGS ?= -O3 -march=native
PEER_COMPILE = $(CXX) -std=c++17 -DNDEBUG -Iinclude -isystem $(EIGEN)

.PHONY: bench bench-targets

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

bench-targets:
	@BUILD=$(BUILD) EIGEN=$(EIGEN) sh test/bench/emulated/run.sh $(TABLES)
