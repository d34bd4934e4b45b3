//! Globals: an ordered map of keys, in memory or on disk.
