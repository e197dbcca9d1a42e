#include "engine/io/files/xml.hpp"

#include <expat.h>

#include <utility>
#include <vector>

namespace spinwind {

struct XmlWalk::State {
    std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser{nullptr, XML_ParserFree};
    XmlVisitor visit;
    std::vector<XmlElement> open{1};
    bool has_ended = false;

    static std::string local(std::string_view name) { return std::string(name.substr(name.find(':') + 1)); }
    static void start(void* state, const char* name, const char** attributes) {
        auto& element = static_cast<State*>(state)->open.emplace_back(XmlElement{local(name), {}, {}});
        for (; *attributes != nullptr; attributes += 2)
            element.attributes[local(attributes[0])] = attributes[1];
    }
    static void text(void* state, const char* letters, int count) {
        static_cast<State*>(state)->open.back().text.append(letters, count);
    }
    static void end(void* pointer, const char* /*name*/) {
        auto& state = *static_cast<State*>(pointer);
        if (!state.visit(state.open.back(), state.open[state.open.size() - 2].name))
            XML_StopParser(state.parser.get(), XML_FALSE);
        state.open.pop_back();
        state.has_ended = true;
    }
    static void refuse(void* state, const char* /*name*/, const char* /*system*/, const char* /*public_id*/,
                       int /*has_subset*/) {
        XML_StopParser(static_cast<State*>(state)->parser.get(), XML_FALSE);
    }
};

XmlWalk::XmlWalk(XmlVisitor visit, const char* encoding) : state_(std::make_shared<State>()) {
    state_->visit = std::move(visit);
    state_->parser.reset(XML_ParserCreate(encoding));
    XML_Parser parser = state_->parser.get();
    XML_SetUserData(parser, state_.get());
    XML_SetElementHandler(parser, State::start, State::end);
    XML_SetCharacterDataHandler(parser, State::text);
    XML_SetStartDoctypeDeclHandler(parser, State::refuse);
}

bool XmlWalk::read(std::string_view piece, bool is_last) {
    constexpr std::size_t deepest = 100;
    state_->has_ended = false;
    return state_->open.size() <= deepest &&
           XML_Parse(state_->parser.get(), piece.data(), static_cast<int>(piece.size()), is_last ? 1 : 0) ==
               XML_STATUS_OK;
}

bool XmlWalk::has_ended_an_element() const {
    return state_->has_ended;
}

std::size_t XmlWalk::line() const {
    return XML_GetCurrentLineNumber(state_->parser.get());
}

std::string XmlWalk::fault() const {
    const XML_Error code = XML_GetErrorCode(state_->parser.get());
    if (code == XML_ERROR_ABORTED) return "it declares a document type";
    return code == XML_ERROR_NONE ? "it is nested too deeply" : XML_ErrorString(code);
}

}  // namespace spinwind
