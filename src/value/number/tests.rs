use num_bigint::BigInt;

use super::*;

type Operator = fn(&Value, &Value, Dialect) -> Result<Value>;

fn result(operator: Operator, left: &str, right: &str, dialect: Dialect) -> String {
    operator(&left.into(), &right.into(), dialect)
        .map_or_else(|fault| fault.code.mnemonic.into(), |sum| sum.to_string())
}

#[test]
fn the_gtm_dialect_gives_gtms_digits() {
    let cases: [(Operator, &str, &str, &str); 21] = [
        (add, ".1", ".2", ".3"),
        (add, "999999999999999999", "19", "1000000000000000010"),
        (subtract, "1", "1.9E-17", ".99999999999999999"),
        (subtract, "10", ".999999999999999999", "9.0000000000000001"),
        (add, "9.99999999999999999E46", "1E29", "NUMOFLOW"),
        (multiply, "1E-22", "1E-22", "0"),
        (divide, "2", "3", ".666666666666666666"),
        (divide, "0", "0", "DIVZERO"),
        (integer_divide, "1E20", "3", "33333333333333333300"),
        (modulo, "1E18", "7", "10"),
        (modulo, "7", "-3", "-2"),
        (modulo, "1.5", ".4", ".3"),
        (modulo, "-1234.56", "7", "4.44"),
        (modulo, "-1.5", "-.4", "-.3"),
        (modulo, "6", "-3", "0"),
        (power, "2", ".5", "1.41421356237309515"),
        (power, "36", "12.5", "28430288029929709400"),
        (power, "1000", ".333333333333333333", "10"),
        (power, "3", "-5", ".00411522633744855956"),
        (power, "-8", ".5", "NEGFRACPWR"),
        (add, "--+1.5E1x", "1e2", "16"),
    ];
    for (operator, left, right, expected) in cases {
        assert_eq!(result(operator, left, right, Dialect::Gtm), expected, "{left} {right}");
    }
}

#[test]
fn objectscript_rounds_to_nineteen_digits() {
    let cases: [(Operator, &str, &str, &str); 7] = [
        (divide, "2", "3", ".6666666666666666667"),
        (divide, "355", "113", "3.141592920353982301"),
        (subtract, "-9223372036854775807", "1", "-9223372036854775808"),
        (add, "9223372036854775807", "1", "9223372036854775810"),
        (multiply, "9E145", "10", "NUMOFLOW"),
        (power, "2", ".5", "1.414213562373095049"),
        (modulo, "1E20", "3", "1"),
    ];
    for (operator, left, right, expected) in cases {
        assert_eq!(result(operator, left, right, Dialect::ObjectScript), expected, "{left} {right}");
    }
}

/// A number in units of 1E-200.
fn exact(value: &Value) -> BigInt {
    let Ok(Number::Decimal(decimal)) = Number::of(value, Dialect::ObjectScript) else { panic!("{value:?}") };
    BigInt::from(decimal.significand) * BigInt::from(10).pow((200 + decimal.exponent) as u32)
}

#[test]
fn results_are_within_the_last_digit_of_exact_arithmetic() {
    let mut random = fastrand::Rng::with_seed(7);
    let unit = BigInt::from(10).pow(200);
    for dialect in [Dialect::Gtm, Dialect::ObjectScript].into_iter().cycle().take(4000) {
        let [left, right] = [(); 2].map(|()| {
            let digits = random.i64(1..EXACT) / 10i64.pow(random.u32(..18)) + 1;
            let text = format!("{}{digits}E{}", ["", "-"][random.usize(..2)], random.i32(-18..3));
            from_text(text.as_bytes(), dialect).unwrap()
        });
        let (first, second) = (exact(&left), exact(&right));
        assert_eq!(compare(&left, &right, dialect).unwrap(), Some(first.cmp(&second)));
        assert!(from_canonical(&left.text(), dialect).unwrap().identical(&left));
        let larger = first.magnitude().max(second.magnitude()).clone();
        let checks: [(Operator, BigInt, bool); 4] = [
            (add, &first + &second, true),
            (subtract, &first - &second, true),
            (multiply, &first * &second / &unit, false),
            (divide, &first * &unit / &second, false),
        ];
        for (operator, expected, is_sum) in checks {
            let error = exact(&operator(&left, &right, dialect).unwrap()) - &expected;
            let scale = if is_sum { &larger * 2u8 } else { expected.magnitude().clone() };
            let tolerance = if dialect == Dialect::Gtm { 10u64.pow(17) } else { 10u64.pow(18) };
            assert!(error.magnitude() * tolerance <= scale, "{left:?} {right:?} {dialect:?}");
        }
    }
}

#[test]
fn short_texts_are_read_and_written_as_long_ones_are() {
    let mut random = fastrand::Rng::with_seed(11);
    for _ in 0..20_000 {
        let text: String =
            (0..random.usize(..17)).map(|_| char::from(*random.choice(b"0001234599..-+Ex").unwrap())).collect();
        let Ok(expected) = from_text(format!("+{text}").as_bytes(), Dialect::Gtm) else { continue };
        let is_canonical = to_text(&expected).to_string() == text;
        let canonical = from_canonical(text.as_bytes(), Dialect::Gtm);
        assert_eq!(canonical.map(|number| number.identical(&expected)), is_canonical.then_some(true), "{text}");
        let value = Value::from(text);
        assert!(from_value(&value, Dialect::Gtm).unwrap().identical(&expected), "{value:?}");
        assert!(whole(&value).is_none_or(|integer| expected.as_integer() == Some(integer)), "{value:?}");

        let decimal = Decimal::of(&expected).unwrap();
        assert_eq!(to_double(&expected, Dialect::Gtm).unwrap(), expected.to_string().parse::<f64>().unwrap());
        assert_eq!(to_text(&expected).to_string(), Digits::of_decimal(decimal).to_text().to_string());
        let places = random.usize(..16);
        let digits = Digits::of_decimal(decimal.round(places as i64));
        let long = digits.fixed_point(places, true).text().to_vec();
        let short = fixed_point(decimal.round(places as i64), places, true);
        match short {
            Some(short) => assert_eq!(*short.text(), long),
            None => assert!(long.len() > 15 || decimal.exponent < -21, "{value:?} {places}"),
        }
    }
}
