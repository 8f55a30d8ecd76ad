//! Strokes are written on paper, photographed, traced, and compared with what was written.
#![cfg(test)]

mod faint;
mod pens;
mod sheet;
