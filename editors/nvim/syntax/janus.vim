" All three dialects. A word that only some of them reserve is matched by its context.
if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,192-255,39

syntax match janusOperator "[-+*/%&|^~!<>=?:#\\]"
syntax match janusUpdate "[-+^*/]=\|<=>"
syntax match janusNumber "\<\%(0[xX]\x\+\|0[bB][01]\+\|\d\+\)\>"

syntax keyword janusConditional if then else fi
syntax keyword janusRepeat from do loop until
syntax keyword janusStatement skip
syntax keyword janusKeyword procedure call uncall nextgroup=janusProcedure skipwhite
syntax match janusProcedure "\k\+" contained

syntax match janusType "\<\%(int\|stack\|bool\|char\|string\|[iu]\%(8\|16\|32\|64\)\)\ze\%(\[[^]]*]\)*\s\+\K"
syntax match janusType "(\@1<=\%(int\|[iu]\%(8\|16\|32\|64\)\)\ze)"
syntax match janusStorage "\<\%(local\|delocal\|ancilla\|constant\)\ze\s\+\K"
syntax match janusStatement "\<\%(read\|write\|error\|assert\)\ze\s\+[[:keyword:]!~(]"
syntax match janusStatement "\<\%(push\|pop\|print\|printf\|show\|error\|assert\)\ze\s*("
syntax match janusQuery "\<\%(top\|empty\|size\)\ze\s*("
syntax match janusConstant "\<\%(true\|false\|nil\)\>\%(\s*\%([-+^]=\|<=>\|\[\)\)\@!"
syntax match janusRepeat "\<iterate\ze\s\+\K"
syntax match janusRepeat "\<\%(by\|to\)\>\%(\<iterate\s.*\)\@200<="
syntax match janusRepeat "\%(^\s*\)\@200<=end\ze\s*\%($\|/[/*]\)"

syntax match janusDefine "^\s*\zs#define\>"
syntax match janusField "\.\k\+"
" Between the braces `;` ends a field, and starts no comment.
syntax region janusStruct matchgroup=janusStructure start="\<struct\ze\s\+\k\+\_s*{" matchgroup=NONE end="};\?\|\ze\<procedure\>"
      \ contains=janusFieldType,janusNumber,janusFieldComment,janusBlockComment
syntax match janusFieldType "\<\K\k*\ze\%(\%(\[[^]]*]\)*\s\+\K\|\_s*{\)" contained
syntax match janusFieldComment "//.*" contained contains=janusTodo,@Spell

syntax match janusCharacter "\k\@1<!'\%(\\x\x\x\|\\.\|[^'\\]\)'"
syntax region janusString start=+"+ skip=+\\.+ end=+"\|$+ contains=janusEscape
syntax match janusEscape "\\.\|%[abdst%]" contained

syntax match janusComment "\%(//\|;\).*" contains=janusTodo,janusPragma,@Spell
syntax region janusBlockComment start="/\*" end="\*/" contains=janusTodo,janusPragma,@Spell
syntax region janusClause matchgroup=janusClauseKeyword start="//@\s*\%(requires\|ensures\|invariant\)\>" end="$"
      \ keepend contains=janusClauseForm,janusOperator,janusNumber,janusQuery,janusConstant,janusType,janusComment
syntax match janusClauseForm "\<\%(zero\|old\)\ze\s*(\|\<forall\ze\s\+\K\|\%(\<forall\s\+\k\+\s\+\)\@80<=in\>" contained
syntax keyword janusTodo TODO FIXME XXX contained
syntax match janusPragma "\<janus:\%(\s*\w\+\s*=\s*\w\+\)\+" contained
syntax sync ccomment janusBlockComment minlines=100

highlight default link janusBlockComment Comment
highlight default link janusClauseForm Keyword
highlight default link janusClauseKeyword Keyword
highlight default link janusCharacter Character
highlight default link janusComment Comment
highlight default link janusConditional Conditional
highlight default link janusConstant Constant
highlight default link janusDefine Define
highlight default link janusEscape SpecialChar
highlight default link janusFieldComment Comment
highlight default link janusFieldType Type
highlight default link janusKeyword Keyword
highlight default link janusNumber Number
highlight default link janusOperator Operator
highlight default link janusPragma SpecialComment
highlight default link janusProcedure Function
highlight default link janusQuery Function
highlight default link janusRepeat Repeat
highlight default link janusStatement Statement
highlight default link janusStorage StorageClass
highlight default link janusString String
highlight default link janusStructure Structure
highlight default link janusTodo Todo
highlight default link janusType Type
highlight default link janusUpdate Operator

let b:current_syntax = 'janus'
