# Every target installs what it lacks. docs/development.md describes them.

WHYCAST_CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/whycast
export WHYCAST_CACHE
export PATH := $(WHYCAST_CACHE)/bin:$(CURDIR)/node_modules/.bin:$(PATH)

INSTALL := tools/setup/install.sh
FOR_WASM := tools/setup/with-target.sh wasm32-unknown-unknown
RUN := node --import tsx
# One file at a time: each starts a browser or a compiler.
TEST := $(RUN) --test --test-concurrency=1 --test-reporter=spec

.PHONY: serve build dev bundle package bench test lint test-rust test-server test-site test-packages node_modules trunk
.NOTPARALLEL:

serve: trunk
	$(FOR_WASM) trunk serve

build: trunk
	$(FOR_WASM) trunk build --release

dev: trunk
	$(FOR_WASM) trunk build

bundle: node_modules
	$(RUN) tools/site/rebundle.ts

package: build
	$(RUN) tools/site/package.ts

bench: build
	@$(INSTALL) chromium
	cargo build --release -p whycast
	@$(RUN) tools/bench/main.ts

test: lint test-rust test-server test-site test-packages

lint: node_modules
	cargo fmt --all --check
	biome ci --error-on-warnings
	tsc
	cargo clippy --locked --workspace --all-targets -- -D warnings
	cargo clippy --locked -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --no-deps -p whycast-core --all-features
	tools/setup/with-target.sh wasm32v1-none cargo check -p whycast-core --all-features --target wasm32v1-none

test-rust:
	cargo test --all-features

test-server: node_modules
	$(RUN) tools/dump-catalog.ts --check
	$(RUN) tools/dump-settings.ts --check
	$(RUN) tools/dump-extensions.ts --check
	cargo build -p whycast
	$(RUN) tools/differential/main.ts

test-site: build
	@$(INSTALL) chromium doc-generators
	cargo build -p whycast
	$(TEST) $(wildcard web/tests/page/*.test.ts web/tests/embed/*.test.ts web/tests/engine/*.test.ts web/tests/promises/*.test.ts)

test-packages: package
	@$(INSTALL) chromium
	$(TEST) $(wildcard web/tests/package/*.test.ts)

node_modules:
	@$(INSTALL) npm

trunk: node_modules
	@$(INSTALL) trunk
