// A back-off n-gram model as a trie, stored level by level with each node's children in token order.
// Node 0 is the empty history. Costs are whole numbers, so that no result depends on rounding.
#pragma once

#include <algorithm>
#include <array>

#include "common/arrays.hpp"

// The token that starts and ends every word.
constexpr u16 BOUNDARY = 0;

// The nodes of the last 0, 1, ... `depth` tokens, which are all that the model can tell apart.
struct History {
    std::array<u32, 10> nodes{};
    u32 depth = 0;

    u32 state() const { return nodes[depth]; }
};

class Ngrams {
public:
    // `fanouts` and `backoffs` stop before the last level, which has no children.
    Ngrams(View<u16> tokens, View<u8> costs, View<u16> fanouts, View<u8> backoffs)
        : tokens_(std::move(tokens)), costs_(std::move(costs)), backoffs_(std::move(backoffs)),
          starts_(fanouts.size() + 1) {
        require(tokens_.size() == costs_.size() && tokens_.size() < NONE);
        require(fanouts.size() && fanouts.size() == backoffs_.size());
        u64 next = starts_[0] = 1;
        for (size_t node = 0; node < fanouts.size(); ++node) starts_[node + 1] = u32(next += fanouts[node]);
        require(next == tokens_.size());
    }

    History after(const History& history, u16 token) const {
        History next;
        while (next.depth <= history.depth && next.depth + 1 < next.nodes.size()) {
            const u32 parent = history.nodes[next.depth], node = first_child(parent, token);
            if (node == starts_[parent + 1] || tokens_[node] != token || !has_children(node)) break;
            next.nodes[++next.depth] = node;
        }
        return next;
    }

    // Calls `visit(token, cost)` for the tokens from `low` to `high`, longest history first: only a
    // token's first visit has its true cost. It stops when backing off costs more than `budget`.
    template <class Visit>
    void continuations(const History& history, u16 low, u16 high, u64 budget, Visit&& visit) const {
        u64 backed_off = 0;
        for (u32 depth = history.depth + 1; depth-- && backed_off <= budget;) {
            const u32 parent = history.nodes[depth], end = starts_[parent + 1];
            for (u32 node = first_child(parent, low); node < end && tokens_[node] <= high; ++node)
                visit(tokens_[node], backed_off + costs_[node]);
            backed_off += backoffs_[parent];
        }
    }

private:
    bool has_children(size_t node) const { return node + 1 < starts_.size() && starts_[node] < starts_[node + 1]; }

    u32 first_child(u32 parent, u16 least) const {
        u32 low = starts_[parent], high = starts_[parent + 1];
        while (low < high) {
            const u32 middle = low + (high - low) / 2;
            if (tokens_[middle] < least) low = middle + 1;
            else high = middle;
        }
        return low;
    }

    View<u16> tokens_;
    View<u8> costs_, backoffs_;
    Vec<u32> starts_;
};
