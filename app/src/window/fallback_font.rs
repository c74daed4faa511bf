//! Names in Japanese, Chinese or Korean need fonts too large to ship, so the system's are read when they appear.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use eframe::egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use eframe::egui::{Context, FontData, FontFamily, Id};

struct Script {
    name: &'static str,
    letters: &'static [RangeInclusive<char>],
    /// Where each system keeps a font for it. A bare name is in Windows's font folder.
    fonts: &'static [&'static str],
}

/// These have both scripts.
const FOR_BOTH: &[&str] = &[
    "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc",
    "/usr/share/fonts/noto-cjk/NotoSansCJK-Regular.ttc",
    "/usr/share/fonts/google-noto-sans-cjk-fonts/NotoSansCJK-Regular.ttc",
    "/usr/share/fonts/google-noto-sans-cjk-vf-fonts/NotoSansCJK-VF.ttc",
    "/usr/share/fonts/truetype/wqy/wqy-microhei.ttc",
    "/System/Library/Fonts/Supplemental/Arial Unicode.ttf",
];

const SCRIPTS: [Script; 2] = [
    Script {
        name: "Chinese and Japanese",
        letters: &['\u{2e80}'..='\u{9fff}', '\u{f900}'..='\u{ffef}'],
        fonts: &["/usr/share/fonts/truetype/droid/DroidSansFallbackFull.ttf", "msyh.ttc", "YuGothR.ttc"],
    },
    Script {
        name: "Korean",
        letters: &['\u{1100}'..='\u{11ff}', '\u{3130}'..='\u{318f}', '\u{ac00}'..='\u{d7ff}'],
        fonts: &[
            "/usr/share/fonts/truetype/nanum/NanumGothic.ttf",
            "/System/Library/Fonts/AppleSDGothicNeo.ttc",
            "malgun.ttf",
            "gulim.ttc",
        ],
    },
];

/// Makes sure that `names` can be drawn, as far as the system allows.
pub fn cover<'a>(ctx: &Context, names: impl Iterator<Item = &'a str> + Clone) {
    for script in SCRIPTS {
        let tried = Id::unique(script.name);
        let is_used = || {
            names.clone().flat_map(str::chars).any(|letter| script.letters.iter().any(|range| range.contains(&letter)))
        };
        if ctx.data(|data| data.get_temp::<()>(tried).is_some()) || !is_used() {
            continue;
        }
        ctx.data_mut(|data| data.insert_temp(tried, ()));
        let folder = PathBuf::from(std::env::var_os("SystemRoot").unwrap_or_default()).join("Fonts");
        if let Some(bytes) = FOR_BOTH.iter().chain(script.fonts).find_map(|font| std::fs::read(folder.join(font)).ok())
        {
            let families = [FontFamily::Proportional, FontFamily::Monospace, crate::ui::theme::semibold_family()];
            let families = families.map(|family| InsertFontFamily { family, priority: FontPriority::Lowest });
            ctx.add_font(FontInsert::new(script.name, FontData::from_owned(bytes), families.into()));
        }
    }
}
