import 'moz-elements/moz-img';
import 'moz-elements/layer-view';
import { start } from './plain.js';

start();
