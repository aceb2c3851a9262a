import activities from "../activities/activities.css";
import base from "./base.css";
import controls from "./controls.css";
import layout from "./layout.css";
import readouts from "./readouts.css";
import sheet from "./sheet.css";
import tour from "./tour.css";

/** Put inside the panel's own element, where it also reaches into a host's shadow DOM. */
export const CSS = [base, layout, controls, readouts, tour, sheet, activities].join("");
