"""The helper library that lets a xeus kernel stop at breakpoints and outlive an interrupt."""
