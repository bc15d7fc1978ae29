std = "luajit"
max_line_length = 110
-- Options and variables are set by assigning to fields of `vim`.
globals = { "vim" }
