//! Reading, resizing and converting pictures, for any engine.
