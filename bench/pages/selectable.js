// The same page, which reads from its address that its labels are to be selectable.
import './layer-view.js';
