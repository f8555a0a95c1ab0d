import './filter.js';
import './order.js';
import './totals.js';
