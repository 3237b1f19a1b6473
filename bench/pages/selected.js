// The same again, with one label selected.
import './layer-view.js';
