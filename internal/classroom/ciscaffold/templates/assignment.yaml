version: 1
seed: <% .Seed %>
exercises:
<%- range .Exercises %>
  - {name: <% .Name %>, weight: <% number .Weight %>}
<%- end %>
<%- if .Modules %>
modules:
<%- range .Modules %>
  - <% . %>
<%- end %>
<%- end %>
