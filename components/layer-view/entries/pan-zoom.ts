/** Adds the camera to the core entry's views, and lets the user pan, zoom and scroll. */
import './core.js';
import { ViewNavigator } from '../../../src/input/navigator.js';
import { install } from '../parts.js';

install({ ViewNavigator });
