//! The requests that a stopped program answers.

use dapts::{
    EvaluateArguments, EvaluateArgumentsContext, Request, ScopesArguments, SetVariableArguments, SourceArguments,
    StackTraceArguments, VariablesArguments,
};
use mlite::Error;
use mlite::tools::watching::{Page, Stop, Variable};
use serde_json::{Value, json};

use super::client::{Answer, Client, arguments};

/// What an editor can open.
#[derive(Clone)]
enum Container {
    Locals(usize),
    Globals(usize),
    Specials,
    Children(Variable, Page),
}

/// The code of frames that have no file. The editor may ask for it at any later stop.
#[derive(Default)]
pub struct Texts(indexmap::IndexSet<String>);

/// A frame's number is its index plus one, and so is a container's. Both last for one stop.
pub struct Stopped<'a, 'machine> {
    pub stop: &'a mut Stop<'machine>,
    pub client: &'a Client,
    pub texts: &'a mut Texts,
    pub error: Option<Error>,
    containers: Vec<Container>,
}

fn explain(error: Error) -> String {
    let hint = error.hint().map(|hint| format!(" ({hint})")).unwrap_or_default();
    format!("{}: {}{hint}", error.code(), error.message())
}

fn frame_index(id: u64) -> usize {
    id.saturating_sub(1) as usize
}

impl<'a, 'machine> Stopped<'a, 'machine> {
    pub fn new(stop: &'a mut Stop<'machine>, client: &'a Client, texts: &'a mut Texts, error: Option<Error>) -> Self {
        Stopped { stop, client, texts, error, containers: Vec::new() }
    }

    pub fn answer(&mut self, request: &Request) -> Answer {
        match &*request.command {
            "stackTrace" => Ok(self.stack(arguments(request)?)),
            "source" => self.source(arguments(request)?),
            "scopes" => Ok(self.scopes(arguments(request)?)),
            "variables" => self.variables(arguments(request)?),
            "setVariable" => self.set(arguments(request)?),
            "evaluate" => self.evaluate(arguments(request)?),
            _ => self.exception(),
        }
    }

    fn exception(&self) -> Answer {
        let error = self.error.as_ref().ok_or("the program has not stopped for an error")?;
        let details = json!({"message": error.message(), "stackTrace": error.report(false)});
        Ok(
            json!({"exceptionId": error.code(), "description": error.message(), "breakMode": "always", "details": details}),
        )
    }

    fn stack(&mut self, request: StackTraceArguments) -> Value {
        let frames = self.stop.frames();
        let (first_line, first_column) = self.client.origin();
        let count = request.levels.filter(|&levels| levels > 0).map_or(usize::MAX, |levels| levels as usize);
        let mut listed = Vec::new();
        for (index, frame) in frames.iter().enumerate().skip(request.start_frame.unwrap_or(0) as usize).take(count) {
            let source = match &frame.file {
                Some(file) => {
                    json!({"name": file.file_name().map(|name| name.to_string_lossy()), "path": file.to_string_lossy()})
                }
                None => {
                    let (number, _) = self.texts.0.insert_full(self.stop.text(index).unwrap_or_default());
                    json!({"name": frame.name, "sourceReference": number + 1})
                }
            };
            let (line, column) = (frame.line + first_line - 1, frame.column + first_column - 1);
            listed.push(json!({"id": index + 1, "name": frame.name, "source": source, "line": line, "column": column}));
        }
        json!({"stackFrames": listed, "totalFrames": frames.len()})
    }

    fn source(&self, request: SourceArguments) -> Answer {
        let text = self.texts.0.get_index((request.source_reference as usize).wrapping_sub(1));
        Ok(json!({"content": text.ok_or("there is no such source")?}))
    }

    fn number(&mut self, container: Container) -> usize {
        self.containers.push(container);
        self.containers.len()
    }

    fn scopes(&mut self, request: ScopesArguments) -> Value {
        let frame = frame_index(request.frame_id);
        let [locals, globals, specials] = [Container::Locals(frame), Container::Globals(frame), Container::Specials]
            .map(|container| self.number(container));
        json!({"scopes": [
            {"name": "Locals", "variablesReference": locals, "expensive": false, "presentationHint": "locals"},
            {"name": "Globals", "variablesReference": globals, "expensive": true},
            {"name": "Special variables", "variablesReference": specials, "expensive": false},
        ]})
    }

    /// Gives the container of the rest too, if there are more.
    fn open(&mut self, number: u32) -> Result<(Vec<Variable>, Option<Container>), String> {
        let container = self.containers.get((number as usize).wrapping_sub(1));
        let variables = match container.ok_or("those variables were listed at an earlier stop")?.clone() {
            Container::Locals(frame) => self.stop.locals(frame),
            Container::Globals(frame) => self.stop.globals(frame),
            Container::Specials => self.stop.specials(),
            Container::Children(parent, page) => {
                let (children, rest) = self.stop.children(&parent, page).map_err(explain)?;
                return Ok((children, rest.map(|page| Container::Children(parent, page))));
            }
        };
        Ok((variables.map_err(explain)?, None))
    }

    /// `key` is what the value goes under.
    fn describe(&mut self, variable: Variable, key: &str) -> Value {
        let mut shown = json!({"name": variable.name(), key: variable.value.as_deref().unwrap_or("(no value)")});
        if let Some(class) = variable.class() {
            shown["type"] = class.into();
        }
        let number =
            if variable.has_children() { self.number(Container::Children(variable, Page::default())) } else { 0 };
        shown["variablesReference"] = number.into();
        shown
    }

    fn variables(&mut self, request: VariablesArguments) -> Answer {
        let (variables, rest) = self.open(request.variables_reference)?;
        let mut listed: Vec<Value> = variables.into_iter().map(|variable| self.describe(variable, "value")).collect();
        if let Some(rest) = rest {
            listed.push(json!({"name": "…", "value": "more", "variablesReference": self.number(rest)}));
        }
        Ok(json!({"variables": listed}))
    }

    fn set(&mut self, request: SetVariableArguments) -> Answer {
        let (variables, _) = self.open(request.variables_reference)?;
        let variable = variables.iter().find(|variable| variable.name() == request.name);
        let variable = variable.ok_or_else(|| format!("there is no variable {} here", request.name))?;
        let changed = self.stop.set(variable, &request.value).map_err(explain)?;
        Ok(self.describe(changed, "value"))
    }

    fn evaluate(&mut self, request: EvaluateArguments) -> Answer {
        let frame = frame_index(request.frame_id.unwrap_or(1));
        let result = match request.context {
            None | Some(EvaluateArgumentsContext::Repl) => self.stop.enter(frame, &request.expression),
            Some(_) => self.stop.evaluate(frame, &request.expression).map(Some),
        };
        match result.map_err(explain)? {
            Some(variable) => Ok(self.describe(variable, "result")),
            None => Ok(json!({"result": "", "variablesReference": 0})),
        }
    }
}
