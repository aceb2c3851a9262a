import base from "./base.css";
import controls from "./controls.css";
import layout from "./layout.css";
import sheet from "./sheet.css";

/** Put inside the panel's own element, where it also reaches into a host's shadow DOM. */
export const CSS = [base, layout, controls, sheet].join("");
