VENV ?= .venv
PYTHON = $(VENV)/bin/python
READY = $(VENV)/ready
PLUGINS ?= $(HOME)/.local/share/QGIS/QGIS3/profiles/default/python/plugins
SOURCES = __init__.py antislide_plugin processing_algorithms
RELEASE ?= trixie
DIST ?= dist
export QT_QPA_PLATFORM ?= offscreen

.PHONY: setup demo test test-debian lint bench docs screenshots zip install

setup: $(READY)

$(READY): requirements-dev.txt tools/setup.sh
	bash tools/setup.sh $(VENV)

demo: $(READY)
	$(PYTHON) tools/demo.py demo

test: $(READY)
	OPENBLAS_NUM_THREADS=1 $(PYTHON) -m pytest -q -n auto

# The same tests on the QGIS of another Debian release.
test-debian: $(READY)
	bash tools/in_debian.sh $(RELEASE) -m pytest -q -n auto

# QGS105 wants a global iface, and QGS402 a spelling of field types that QGIS 3.22 lacks.
lint: $(READY)
	$(PYTHON) -m ruff check .
	$(PYTHON) -m ruff format --check .
	$(PYTHON) -m flake8 --select QGS1,QGS3,QGS4 --extend-ignore QGS105,QGS402 $(SOURCES)
	$(PYTHON) -m bandit --quiet --recursive $(SOURCES)
	cd $(VENV)/checkout && ../bin/python -m mypy --config-file antislide/pyproject.toml -p antislide

bench: $(READY)
	set -e; for script in benchmarks/bench_*.py; do $(PYTHON) $$script; done

docs: $(READY)
	$(PYTHON) tools/verification_page.py
	$(PYTHON) tools/reference_page.py
	$(PYTHON) tools/figures.py

screenshots: $(READY)
	$(PYTHON) tools/screenshots.py

# For the QGIS plugin repository, give all four on the command line. An EMAIL of the environment is never published.
given = $(if $(filter command line,$(origin $1)),$($1))
zip:
	python3 tools/build_zip.py $(DIST) --email "$(call given,EMAIL)" --homepage "$(call given,HOMEPAGE)" \
		--repository "$(call given,REPOSITORY)" --tracker "$(call given,TRACKER)"

install:
	mkdir -p "$(PLUGINS)"
	ln -sfnT "$(CURDIR)" "$(PLUGINS)/antislide"
