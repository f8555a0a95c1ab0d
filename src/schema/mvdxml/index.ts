import './templates.js';
import './rules.js';
import './libraries.js';
import './views.js';
import './results.js';
import './result-queries.js';
