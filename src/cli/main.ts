#!/usr/bin/env node
// The build points this at a bundle of the same code: see scripts/bundle.mjs.
import './command.js';
