//! One line of printed text, with the places where it could be broken.

#[derive(Default)]
pub struct Page {
    pub text: String,
    /// Kept only if the text is to be laid out. Each mark has its offset in the text.
    marks: Option<Vec<(usize, Mark)>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// Just after an opening parenthesis.
    Open,
    /// At the space between two items of the innermost group.
    Gap,
    /// At a closing parenthesis.
    Close,
}

impl Page {
    pub fn with_groups() -> Page {
        Page { text: String::new(), marks: Some(Vec::new()) }
    }

    pub fn marks(&self) -> &[(usize, Mark)] {
        self.marks.as_deref().unwrap_or_default()
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + size_of_val(self.marks())
    }

    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
    }

    pub fn open(&mut self) {
        self.text.push('(');
        self.mark(Mark::Open);
    }

    pub fn gap(&mut self) {
        self.mark(Mark::Gap);
        self.text.push(' ');
    }

    pub fn close(&mut self) {
        self.mark(Mark::Close);
        self.text.push(')');
    }

    fn mark(&mut self, mark: Mark) {
        if let Some(marks) = &mut self.marks {
            marks.push((self.text.len(), mark));
        }
    }

    /// Shortens text of more than `cap` characters to that many, the last three being dots.
    pub fn cut(&mut self, cap: usize) {
        const DOTS: &str = "...";
        if self.text.chars().nth(cap).is_none() {
            return;
        }
        let end = self.text.chars().take(cap.saturating_sub(DOTS.len())).map(char::len_utf8).sum();
        self.text.truncate(end);
        self.text.push_str(DOTS);
        if let Some(marks) = &mut self.marks {
            marks.retain(|&(offset, _)| offset < end);
        }
    }
}
