//! How checkpoints store fields: [`single`] and [`triple`] are for `#[serde(with)]`.

use crate::grid::Field;
use serde::de::{Error, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// One level of a field, stored as a string of little-endian bytes.
struct Packed<T>(T);

impl Serialize for Packed<&[f64]> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let words: Vec<[u8; 8]> = self.0.iter().map(|value| value.to_le_bytes()).collect();
        serializer.serialize_bytes(words.as_flattened())
    }
}

impl<'de> Deserialize<'de> for Packed<Vec<f64>> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Bytes;
        impl Visitor<'_> for Bytes {
            type Value = Vec<f64>;

            fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                formatter.write_str("the bytes of a field")
            }

            fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Vec<f64>, E> {
                Ok(bytes.as_chunks().0.iter().map(|&word| f64::from_le_bytes(word)).collect())
            }
        }
        deserializer.deserialize_byte_buf(Bytes).map(Packed)
    }
}

fn pack(field: &Field) -> Vec<Packed<&[f64]>> {
    field.iter().map(|level| Packed(level.as_slice())).collect()
}

fn unpack(levels: Vec<Packed<Vec<f64>>>) -> Field {
    levels.into_iter().map(|level| level.0).collect()
}

pub mod single {
    use super::{Deserialize, Deserializer, Field, Serialize, Serializer, pack, unpack};

    pub fn serialize<S: Serializer>(field: &Field, serializer: S) -> Result<S::Ok, S::Error> {
        pack(field).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Field, D::Error> {
        Vec::deserialize(deserializer).map(unpack)
    }
}

pub mod triple {
    use super::{Deserialize, Deserializer, Field, Serialize, Serializer, pack, unpack};

    pub fn serialize<S: Serializer>(fields: &[Field; 3], serializer: S) -> Result<S::Ok, S::Error> {
        fields.each_ref().map(pack).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<[Field; 3], D::Error> {
        <[_; 3]>::deserialize(deserializer).map(|fields| fields.map(unpack))
    }
}
