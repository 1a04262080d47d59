//! The proleptic Gregorian calendar. The server's dates reach the year 5874897, far beyond any calendar crate's.

/// Days in 400 years.
const ERA: i64 = 146_097;
/// From 0000-03-01 to 2000-01-01. Counting years from March puts the leap day last.
const DAYS_TO_2000: i64 = 730_425;

/// Monday is 0.
pub fn weekday(date: i64) -> i64 {
    (date + 5).rem_euclid(7)
}

/// The ISO year and week of a date. A week belongs to the year that holds its Thursday.
pub fn iso_week(date: i64) -> (i64, i64) {
    let thursday = Civil::from_date(date - weekday(date) + 3);
    (thursday.year, (thursday.day_of_year() + 6) / 7)
}

/// The year 0 is 1 BC.
#[derive(Clone, Copy, Default)]
pub struct Civil {
    pub year: i64,
    pub month: i64,
    pub day: i64,
}

impl Civil {
    pub fn from_date(date: i64) -> Civil {
        let days = date + DAYS_TO_2000;
        let day_of_era = days.rem_euclid(ERA);
        let year_of_era = (day_of_era - day_of_era / 1460 + day_of_era / 36_524 - day_of_era / (ERA - 1)) / 365;
        let day_of_year = day_of_era - (365 * year_of_era + year_of_era / 4 - year_of_era / 100);
        let since_march = (5 * day_of_year + 2) / 153;
        Civil {
            year: days.div_euclid(ERA) * 400 + year_of_era + i64::from(since_march >= 10),
            month: (since_march + 2) % 12 + 1,
            day: day_of_year - (153 * since_march + 2) / 5 + 1,
        }
    }

    pub fn date(self) -> i64 {
        let year = self.year - i64::from(self.month <= 2);
        let year_of_era = year.rem_euclid(400);
        let day_of_year = (153 * ((self.month + 9) % 12) + 2) / 5 + self.day - 1;
        year.div_euclid(400) * ERA + year_of_era * 365 + year_of_era / 4 - year_of_era / 100 + day_of_year
            - DAYS_TO_2000
    }

    pub fn day_of_year(self) -> i64 {
        self.date() - Civil { month: 1, day: 0, ..self }.date()
    }

    pub fn days_in_month(self) -> i64 {
        match self.month {
            2 => 28 + i64::from(self.year % 4 == 0 && (self.year % 100 != 0 || self.year % 400 == 0)),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        }
    }

    pub fn is_valid(self) -> bool {
        (1..=12).contains(&self.month) && (1..=self.days_in_month()).contains(&self.day)
    }

    /// A day that the new month lacks becomes its last.
    pub fn plus_months(self, months: i64) -> Civil {
        let count = self.year * 12 + self.month - 1 + months;
        let moved = Civil { year: count.div_euclid(12), month: count.rem_euclid(12) + 1, day: self.day };
        Civil { day: self.day.min(moved.days_in_month()), ..moved }
    }
}
