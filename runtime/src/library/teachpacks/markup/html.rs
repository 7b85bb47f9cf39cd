//! What HTML 4 lets each element hold. This decides where an omitted tag belongs. An element that
//! HTML does not know, as in most XML, may hold anything and may go anywhere.

const INLINE: &str = "a abbr acronym applet b basefont bdo big br button cite code dfn em font i \
    iframe img input kbd label map object q s samp script select small span strike strong sub sup \
    textarea tt u var";
const BLOCK: &str = "address blockquote center dir div dl fieldset form h1 h2 h3 h4 h5 h6 hr \
    isindex menu noframes noscript ol p pre table ul";

/// Each list of names has spaces between them.
#[derive(Clone, Copy)]
pub struct Model {
    pub holds_text: bool,
    holds: &'static [&'static str],
    except: &'static str,
}

impl Model {
    pub fn of(name: &str) -> Option<Model> {
        let mixed = |holds, except| Model { holds_text: true, holds, except };
        let only = |holds| Model { holds_text: false, holds, except: "" };
        Some(match name {
            "area" | "base" | "basefont" | "br" | "col" | "hr" | "img" | "input" | "isindex"
            | "link" | "meta" | "param" => only(&[]),
            "html" => only(&["head body"]),
            "head" => only(&["base isindex link meta object script style title"]),
            "script" | "style" => only(&[""]),
            "table" => only(&["caption col colgroup tbody tfoot thead"]),
            "tbody" | "tfoot" | "thead" => only(&["tr"]),
            "tr" => only(&["td th"]),
            "colgroup" => only(&["col"]),
            "dir" | "menu" | "ol" | "ul" => only(&["li"]),
            "dl" => only(&["dd dt"]),
            "select" => only(&["optgroup option"]),
            "optgroup" => only(&["option"]),
            "map" => only(&[BLOCK, "area"]),
            "option" | "textarea" | "title" => mixed(&[""], ""),
            "blockquote" | "center" | "dd" | "del" | "div" | "iframe" | "ins" | "li"
            | "noframes" | "noscript" | "td" | "th" => mixed(&[INLINE, BLOCK], ""),
            "body" => mixed(&[INLINE, BLOCK, "del ins"], ""),
            "applet" | "object" => mixed(&[INLINE, BLOCK, "param"], ""),
            "fieldset" => mixed(&[INLINE, BLOCK, "legend"], ""),
            "form" => mixed(&[INLINE, BLOCK], "form"),
            "button" => mixed(
                &[INLINE, BLOCK],
                "a button fieldset form iframe input isindex label select textarea",
            ),
            "address" => mixed(&[INLINE, "p"], ""),
            "pre" => mixed(&[INLINE], "applet basefont big font img object small sub sup"),
            "a" => mixed(&[INLINE], "a"),
            "label" => mixed(&[INLINE], "label"),
            "caption" | "dt" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6" | "legend" | "p" => {
                mixed(&[INLINE], "")
            }
            _ if lists(INLINE, name) => mixed(&[INLINE], ""),
            _ => return None,
        })
    }

    /// Whether the element has neither contents nor an end tag.
    pub fn is_void(self) -> bool {
        self.holds.is_empty()
    }

    pub fn holds(self, child: &str) -> bool {
        let listed = self.holds.iter().any(|names| lists(names, child));
        listed && !lists(self.except, child) || Model::of(child).is_none()
    }
}

/// The element whose start tag may be left out between these two.
pub fn implied_between(parent: &str, child: &str) -> Option<&'static str> {
    match (parent, child) {
        ("table", "tr" | "td") => Some("tbody"),
        ("tbody" | "tfoot" | "thead", "td") => Some("tr"),
        _ => None,
    }
}

fn lists(names: &str, name: &str) -> bool {
    names.contains(name) && names.split_ascii_whitespace().any(|listed| listed == name)
}
