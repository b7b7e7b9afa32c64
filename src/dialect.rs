//! How each front end spells an input: as `--wall-radius wide`, or as `wall_radius="wide"`.

use crate::{Error, Remedy, Warning};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Dialect {
    #[default]
    CommandLine,
    #[cfg(feature = "python")]
    Python,
}

impl Dialect {
    pub fn flag(self, name: &str) -> String {
        match self {
            Self::CommandLine => format!("--{name}"),
            #[cfg(feature = "python")]
            Self::Python => name.replace('-', "_"),
        }
    }

    /// A flag with its value. A value of the form `KEY=TEXT` is a dictionary in Python.
    pub fn setting(self, name: &str, value: &str) -> String {
        let flag = self.flag(name);
        let is_plain = |letter: char| letter.is_alphanumeric() || "=-_.%".contains(letter);
        match self {
            Self::CommandLine if value.chars().all(is_plain) => format!("{flag} {value}"),
            Self::CommandLine => format!("{flag} '{}'", value.replace('\'', r"'\''")),
            #[cfg(feature = "python")]
            Self::Python => match value.split_once('=') {
                Some((key, text)) if name.starts_with("column") => {
                    format!("{flag}={{{:?}: {text:?}}}", self.flag(key))
                }
                Some((key, text)) => format!("{flag}={{{key:?}: {text}}}"),
                None if value.parse::<f64>().is_ok() => format!("{flag}={value}"),
                None => format!("{flag}={value:?}"),
            },
        }
    }

    /// The option that reads a flag from the column with this header or number.
    pub fn column(self, flag: &str, header: &str) -> String {
        self.setting("column", &format!("{flag}={header}"))
    }

    pub fn column_unit(self, flag: &str, unit: &str) -> String {
        self.setting("column-unit", &format!("{flag}={unit}"))
    }

    /// Spells each `{flag}` and `{flag=value}`. The text is static, so that no user's text is changed.
    pub fn spell(self, template: &'static str) -> String {
        let mut pieces = template.split(['{', '}']);
        let mut text = String::from(pieces.next().unwrap_or_default());
        while let (Some(input), Some(following)) = (pieces.next(), pieces.next()) {
            text += &match input.split_once('=') {
                Some((name, value)) => self.setting(name, value),
                None => self.flag(input),
            };
            text += following;
        }
        text
    }

    pub fn error(self, error: &Error) -> String {
        let message = error.to_string();
        match Remedy::split_from(&message) {
            Some((cause, remedy)) => self.with_remedy(cause, remedy),
            None => message,
        }
    }

    pub fn warning(self, warning: &Warning) -> String {
        match warning.remedy() {
            Some(remedy) => self.with_remedy(warning.message(), remedy),
            None => warning.message().into(),
        }
    }

    fn with_remedy(self, cause: &str, remedy: Remedy) -> String {
        format!("{cause}; {}", self.advice(remedy))
    }

    #[rustfmt::skip]
    fn advice(self, remedy: Remedy) -> String {
        use Remedy::*;
        let solve = if self == Self::CommandLine { "`dropwise solve`" } else { "`dropwise.solve`" };
        self.spell(match remedy {
            SolveFlow => "{inner-flow=on} solves it",
            SessileShape => "{shape=sessile} solves its true shape",
            FiniteInterface => "{interface=kinetic} or {coating-resistance} gives a finite answer",
            Refine => "without {order} it is refined",
            SmoothOutline => "use {outline=smooth}, or mesh with curved cells",
            WideWall => "give {wall-radius=wide}, or the radius that you mean",
            MeshUnit => "if that is wrong, give {mesh-unit}, such as mm or um",
            CheckAxis => "is the axis of symmetry another one ({axis})?",
            ChooseAxis(likely, assumed) => {
                let [if_so, if_not] = [likely, assumed].map(|axis| self.setting("axis", axis.name()));
                return format!("if the axis of symmetry is {}, say {if_so}; if not, say {if_not}", likely.name());
            }
            GeneralBody => return format!("for other bodies use {solve}"),
            CheckAxisOrBody => return format!("{} If the body is no drop, use {solve}", self.advice(CheckAxis)),
            NameSolids => "give each solid to {solid}, and leave any gas out of the mesh",
            NameSolidsOrNone => "give each solid its conductivity with {solid=REGION=K}, leave any gas out of the mesh, or say {solid=none} if all is liquid",
            Conductivity => "give it one with {conductivity=REGION=K}, or give {conductivity} a value for all the rest",
            Resolution => "if drops that small were often missed, the flux is too low, so give {resolution}",
            WiderUnseenDrops => "raise the resolution or {site-density}",
            SurfaceAngle => "{angle} sets that",
            OneAngle => "give {column=angle=none}, or solve each with `drop` and {cases}",
            SurfaceConstant => "give this liquid's and surface's with {csf}",
            PrandtlExponent => "most other liquids need {prandtl-exponent=1.7}, and their own {csf}",
            LargestRadius => "{r-max} sets it",
            LongerTime => "raise {settle} and {time}",
            WiderPatch => "raise {side}, or lower {r-max}",
            SmallerPatch => "lower {side} or {r-max}",
            StripeWidth => "{side} sets it",
            Diffusivity => "give this pair's with {diffusivity}",
            SurfaceSize => "give {length} or {tube-diameter}",
        })
    }
}
