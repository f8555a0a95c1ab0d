import './element.js';
import './properties.js';
import './associations.js';
import './model.js';
import './shapes.js';
