// The files with the tests that test_page.py repeats in Firefox. It is slow to start, so they share one.
import "./one-graph.test.mjs";
import "./everyday.test.mjs";
