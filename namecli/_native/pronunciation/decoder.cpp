// Beam search for the cheapest token sequences that read a text. Each token reads some characters
// and writes others, so one n-gram model over graphones serves both directions.
#include <unordered_map>

#include "pronunciation/ngrams.hpp"
#include "common/strings.hpp"

namespace {

constexpr size_t WIDEST_TOKEN = 8;  // in characters read
constexpr size_t MAX_SILENT = 3;    // tokens in a row that read nothing
constexpr size_t ROUNDS = MAX_SILENT + 1;
constexpr u64 UNREACHED = u64(1) << 62;

struct Step {
    u64 cost;
    u32 parent;
    u16 token;

    auto operator<=>(const Step&) const = default;
};

struct Path {
    Step step;
    History history;
    u64 written;  // a hash of the output, which is 0 while there is none
};

struct Limits {
    size_t results, paths;
    u64 margin;
};

struct Decoder {
    Decoder(View<u16> tokens, View<u8> costs, View<u16> fanouts, View<u8> backoffs, const Strings& reads,
            const Strings& writes)
        : ngrams(tokens, costs, fanouts, backoffs), reads(reads), writes(writes) {
        require(reads.size() == writes.size() && reads.size() && reads.size() <= 0xFFFF);
        for (size_t token = BOUNDARY + 1; token < reads.size(); ++token) {
            readers[reads[token]].push_back(u16(token));
            widest = std::max(widest, count_code_points(reads[token]));
        }
        require(widest <= WIDEST_TOKEN);
    }

    Ngrams ngrams;
    Strings reads, writes;
    std::unordered_map<Text, std::vector<u16>> readers;
    size_t widest = 0;
};

// Position `i` holds the paths that have read `i` characters, in one queue for each length of their
// final silent run. The boundary token leads from the last position to one beyond it.
class Search {
public:
    Search(const Decoder& decoder, Limits limits)
        : decoder_(decoder), limits_(limits), offers_(decoder.reads.size()) {}

    void run(Text text, StringsBuilder& outputs, Vec<u64>& costs) {
        cuts_.assign(1, text.data());
        for (const char *at = text.data(), *end = at + text.size(); at < end; cuts_.push_back(at))
            next_code_point(at, end);
        queues_.resize(std::max(queues_.size(), (cuts_.size() + 1) * ROUNDS));
        cheapest_.assign(cuts_.size() + 1, UNREACHED);
        paths_.clear();
        queues_[0].push_back({cheapest_[0] = 0, NONE, BOUNDARY});
        for (size_t position = 0; position < cuts_.size(); ++position) {
            offer_tokens(position);
            for (size_t silent = 0; silent < ROUNDS; ++silent) {
                const size_t first = paths_.size();
                admit(position, silent);
                for (size_t path = first; path < paths_.size(); ++path) extend(u32(path), position, silent);
            }
        }
        finish(outputs, costs);
    }

private:
    struct Offer {
        u64 visit = 0;    // the last extension that met this token
        u64 serial = 0;   // the position at which it was last on offer
        size_t size = 0;  // the characters that it reads there
    };

    void offer_tokens(size_t position) {
        ++serial_, low_ = 0xFFFF, high_ = 0;
        const auto offer = [&](u16 token, size_t size) {
            offers_[token].serial = serial_, offers_[token].size = size;
            low_ = std::min(low_, token), high_ = std::max(high_, token);
        };
        for (size_t size = 0; size <= decoder_.widest && position + size < cuts_.size(); ++size) {
            const auto found = decoder_.readers.find(Text(cuts_[position], cuts_[position + size]));
            if (found == decoder_.readers.end()) continue;
            for (const u16 token : found->second) offer(token, size);
        }
        if (position + 1 == cuts_.size()) offer(BOUNDARY, 1);
    }

    // Paths in one state have the same future, so each state needs only its best distinct outputs.
    void admit(size_t position, size_t silent) {
        auto& queue = queues_[position * ROUNDS + silent];
        std::erase_if(queue, [&](const Step& step) { return step.cost > cheapest_[position] + limits_.margin; });
        std::sort(queue.begin(), queue.end());
        const size_t first = paths_.size();
        for (const Step& step : queue) {
            if (paths_.size() - first == limits_.paths) break;
            Path path{step, {}, 0};
            if (step.parent != NONE) {
                path = {step, paths_[step.parent].history, paths_[step.parent].written};
                for (const char byte : decoder_.writes[step.token])
                    path.written = (path.written ^ (0x100 | u8(byte))) * 0x9E3779B97F4A7C15;
            }
            path.history = decoder_.ngrams.after(path.history, step.token);
            size_t rivals = 0;
            for (size_t i = first; i < paths_.size() && rivals < limits_.results; ++i)
                if (paths_[i].history.state() == path.history.state() && !paths_[i].written == !path.written)
                    rivals += paths_[i].written == path.written ? limits_.results : 1;
            if (rivals < limits_.results) paths_.push_back(path);
        }
        queue.clear();
    }

    void extend(u32 from, size_t position, size_t silent) {
        const Path& path = paths_[from];
        const u64 ceiling = std::max(cheapest_[position], cheapest_[position + 1]) + limits_.margin;
        if (path.step.cost > ceiling) return;
        ++visit_;
        decoder_.ngrams.continuations(path.history, low_, high_, ceiling - path.step.cost, [&](u16 token, u64 cost) {
            require(token < offers_.size());
            Offer& offer = offers_[token];
            if (offer.serial != serial_ || offer.visit == visit_) return;
            offer.visit = visit_;
            if (token == BOUNDARY && position && !path.written) return;
            cost += path.step.cost;
            const size_t to = position + offer.size;
            if (cost > cheapest_[to] + limits_.margin || (!offer.size && silent == MAX_SILENT)) return;
            // A path that has written nothing may come to nothing, so it sets no standard.
            if (path.written || !decoder_.writes[token].empty()) cheapest_[to] = std::min(cheapest_[to], cost);
            queues_[to * ROUNDS + (offer.size ? 0 : silent + 1)].push_back({cost, from, token});
        });
    }

    void finish(StringsBuilder& outputs, Vec<u64>& costs) {
        auto& queue = queues_[cuts_.size() * ROUNDS];
        std::sort(queue.begin(), queue.end());
        std::vector<u64> seen;
        std::vector<u16> tokens;
        for (const Step& step : queue) {
            if (seen.size() == limits_.results) break;
            if (std::ranges::find(seen, paths_[step.parent].written) != seen.end()) continue;
            seen.push_back(paths_[step.parent].written);
            for (u32 at = step.parent; at; at = paths_[at].step.parent) tokens.push_back(paths_[at].step.token);
            for (; !tokens.empty(); tokens.pop_back()) outputs.write(decoder_.writes[tokens.back()]);
            outputs.finish();
            costs.push_back(step.cost);
        }
        queue.clear();
    }

    const Decoder& decoder_;
    const Limits limits_;
    std::vector<Offer> offers_;
    std::vector<const char*> cuts_;
    std::vector<std::vector<Step>> queues_;
    std::vector<u64> cheapest_;
    std::vector<Path> paths_;
    u64 serial_ = 0, visit_ = 0;
    u16 low_ = 0, high_ = 0;
};

nb::tuple decode_texts(const Decoder& decoder, const Strings& texts, u32 results, u32 paths, u32 margin) {
    StringsBuilder outputs;
    Vec<u32> starts{0};
    Vec<u64> costs;
    without_gil([&] {
        Search search(decoder, {results, paths, margin});
        for (size_t i = 0; i < texts.size(); ++i) {
            search.run(texts[i], outputs, costs);
            starts.push_back(u32(costs.size()));
        }
    });
    return nb::make_tuple(to_python(std::move(starts)), Strings(std::move(outputs)), to_python(std::move(costs)));
}

}  // namespace

void bind_decoder(nb::module_& module) {
    nb::class_<Decoder>(module, "Decoder")
        .def(nb::init<View<u16>, View<u8>, View<u16>, View<u8>, const Strings&, const Strings&>())
        .def("decode", decode_texts);
}
