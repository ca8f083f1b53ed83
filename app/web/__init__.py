"""The quote desk, the embeddable form and the printable report.

Their source is standard JavaScript modules in `static/`. `bundle.py` joins them at the first
request, so restart the service to see a change. Each page's Content-Security-Policy names its
script and styles by hash. `/docs` is Swagger UI, served from the fastapi-offline package.

- `forms/` has each form's fields and labels. A test fails on an API input without a field.
- `results/` has each result's sentences, figures and charts. `results/warnings.js` has a heading
  for each warning, and a test fails on a code without one.
- `desk/starts.js` has the cases that the screens open on.
- `charts/drawing.js` and `styles/chart.css` draw the charts.
- `locales/` has the Indonesian, keyed by the English. A test fails on a missing or unused entry.

The tests in tests/app/web/ need `chromium` on the PATH.
"""
